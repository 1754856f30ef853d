"""The six abstract classes, the loop and its events. Imports NumPy and nothing else of ours."""
