"""Monotone problems F(x) = G(x) - G(x*) with a random root x*, where no projection is lucky."""

import numpy as np

import monoframe as mf


def _tridiagonal(x, below, diagonal, above):
    f = diagonal * x
    f[1:] += below * x[:-1]
    f[:-1] += above * x[1:]
    return f


def _maps(rng, n):
    """Each is a monotone linear map plus rising functions of single entries."""
    mild, harsh = (np.exp(rng.uniform(0, np.log(top), n)) for top in (30, 1000))
    weights, kinks = rng.uniform(0.5, 2, n), rng.normal(size=n)
    partner = rng.permutation(n)
    back = np.argsort(partner)
    return {
        "smooth": lambda x: weights * x + 0.5 * np.sin(x) * weights,
        "cubic": lambda x: weights * x + x * x * x,
        "exponential": lambda x: _tridiagonal(x, -1, 2.5, -1) + np.exp(x),
        "conditioned-30": lambda x: mild * x + np.tanh(x),
        "conditioned-1000": lambda x: harsh * x + np.tanh(x),
        "diffusion": lambda x: _tridiagonal(x, -1, 2.01, -1) + 0.02 * np.arctan(x),
        "convection": lambda x: _tridiagonal(x, -1.6, 2.1, -0.4) + 0.1 * np.arctan(x),
        "skew": lambda x: weights * x + x[partner] - x[back] + 0.2 * np.tanh(x),
        "mostly-skew": lambda x: _tridiagonal(x, -1, 0.2, 1) + 0.1 * np.tanh(x),
        "kinked": lambda x: weights * x + 3 * np.maximum(x - kinks, 0),
        "kinked-diffusion": lambda x: _tridiagonal(x, -1, 2.1, -1) + np.clip(x, -0.5, 0.5),
        "kinked-skew": lambda x: mild * x + 2 * (x[partner] - x[back]) + np.abs(x - kinks),
    }


def planted_problems(n, seed=0):
    """Each map with a free root, an interior root in a box, and a root with active bounds."""
    rng = np.random.default_rng(seed)
    for name, g in _maps(rng, n).items():
        roots = {
            "free": (rng.normal(size=n), None),
            "interior": (rng.uniform(-1.9, 1.9, n), mf.Box(-2, 2)),
            "active": (np.maximum(rng.normal(0.5, 1, n), 0), mf.NonNegative()),
        }
        for kind, (root, constraint) in roots.items():
            yield mf.FunctionProblem(
                lambda x, g=g, level=g(root): g(x) - level,  # noqa: B008
                name=f"{name}/{kind}",
                constraint=constraint,
                n=n,
                start=rng.uniform(0, 1, n),
                solution=root,
                monotonicity=mf.Monotonicity.MONOTONE,
            )
