"""The catalogue: the papers' test problems, small ones for teaching, and applications."""
