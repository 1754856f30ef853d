"""Monotone maps that level off, so that |F| says little about the distance to the root."""

import numpy as np

import monoframe as mf

CURVES = {
    "arctan": np.arctan,
    "tanh": np.tanh,
    "softsign": lambda e: e / (1 + np.abs(e)),
    "clipped": lambda e: e.clip(-1, 1),
    "logistic": lambda e: np.tanh(e / 2 + 1) - np.tanh(1),
    "leaky": lambda e: np.tanh(e) + 0.01 * e,
}


def _couplings(rng, n, curve):
    weights = np.exp(rng.uniform(-1, 1, n))
    design = rng.normal(size=(2 * n, n)) / np.sqrt(2 * n)
    square = rng.normal(size=(n, n)) / np.sqrt(2 * n)
    return {
        "separate": lambda e: weights * curve(e),
        "regression": lambda e: design.T @ curve(design @ e),
        "skew": lambda e: curve(e) + 0.1 * (square - square.T) @ e,
    }


def saturating_problems(seed=0):
    """Each curve in three couplings and five sizes, with a near and a far random root."""
    rng = np.random.default_rng(seed)
    for name, curve in CURVES.items():
        for n in (1, 2, 3, 8, 30):
            for coupling, g in _couplings(rng, n, curve).items():
                for spread in (3, 20):
                    root = spread * rng.normal(size=n)
                    yield mf.FunctionProblem(
                        lambda x, g=g, root=root: g(x - root),
                        name=f"{name}-{coupling}-{n}/{spread}",
                        n=n,
                        start=rng.normal(size=n),
                        solution=root,
                        monotonicity=mf.Monotonicity.MONOTONE,
                    )
