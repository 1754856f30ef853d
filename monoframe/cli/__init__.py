"""The commands, one to a file. They parse and print; the work is done below them."""
