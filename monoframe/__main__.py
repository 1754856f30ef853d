"""`python -m monoframe`."""

from monoframe.cli.app import main

main()
