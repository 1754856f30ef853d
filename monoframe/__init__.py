"""Solve monotone equations F(x) = 0 on a convex set, from values of F alone."""

import lazy_loader

# The public names are listed in __init__.pyi. Each loads on first use, so start-up stays short.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
