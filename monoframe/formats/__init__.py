"""Files and typed-in text: reading them safely, and writing them whole."""
