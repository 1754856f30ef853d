"""`recover` against scikit-learn's Lasso and FISTA; the five methods' error; memory at 2^20."""

import math
import tracemalloc
import warnings
from functools import partial

import numpy as np
from sklearn.linear_model import Lasso

import monoframe as mf
from monoframe.sensing.signals import SET_UPS, signal_of
from tests.benchmarks._measure import best_times, geometric_mean, report


def objective(A, b, tau, x):
    return np.sum((A @ x - b) ** 2) / 2 + tau * np.abs(x).sum()


def lasso(A, b, tau, tol):
    model = Lasso(tau / len(b), fit_intercept=False, tol=tol, max_iter=100_000, copy_X=False)
    with warnings.catch_warnings(action="ignore"):
        return model.fit(A, b).coef_


def fista(A, b, tau, lipschitz, iterations):
    x = y = np.zeros(A.shape[1])
    t = 1.0
    for _ in range(iterations):
        v = y - A.T @ (A @ y - b) / lipschitz
        new, next_t = (
            np.sign(v) * np.maximum(abs(v) - tau / lipschitz, 0),
            (1 + math.sqrt(1 + 4 * t * t)) / 2,
        )
        x, y, t = new, new + (t - 1) / next_t * (new - x), next_t
    return x


def race(matrix, order, seed):
    """Each side gets the loosest setting that reaches the objective. FISTA gets |A| for free."""
    signal = mf.sparse_signal(4096, 1024, 128, matrix=matrix, seed=seed)
    A, b = np.asarray(signal.A, order=order), signal.b
    tau = 0.005 * np.abs(A.T @ b).max()
    goal = (1 + 1e-6) * objective(A, b, tau, lasso(A, b, tau, 1e-13))
    tolerances = 10.0 ** -np.arange(2, 10, 0.5)
    contenders = [
        (lambda tol: mf.recover(A, b, tau, tol=tol).x, tolerances),
        (partial(lasso, A, b, tau), tolerances),
        (
            partial(fista, A, b, tau, np.linalg.norm(A, 2) ** 2),
            np.geomspace(50, 3000, 40).astype(int),
        ),
    ]
    calls = [
        partial(run, next(s for s in settings if objective(A, b, tau, run(s)) <= goal))
        for run, settings in contenders
    ]
    # Lasso runs on SciPy's BLAS threads, so taking turns would let each pool slow the other.
    ours, *others = (best_times(call, repeats=7)[0] for call in calls)
    return [ours / other for other in others]


def speed():
    for matrix in ("orthonormal", "gaussian"):
        for order, layout in (("C", "by rows"), ("F", "by columns")):
            over_lasso, over_fista = zip(
                *(race(matrix, order, seed) for seed in (1, 2, 3)), strict=True
            )
            report(f"time over Lasso, {matrix}, A stored {layout}", geometric_mean(over_lasso), 0.7)
            report(f"time over FISTA, {matrix}, A stored {layout}", geometric_mean(over_fista), 0.5)


def errors():
    signal = signal_of(SET_UPS["xia2024"][0], seed=1)
    best = signal.mse(mf.recover(signal.A, signal.b, tol=1e-9).x)
    for method in ("dfrmil", "mrmil", "mzprp", "mpprp", "wf"):
        found = mf.recover(signal.A, signal.b, method=method, working_set=False, tol=1e-3)
        report(
            f"MSE over the optimum's, {method}, {found.nit} iterations",
            signal.mse(found.x) / best,
            2,
        )


def memory():
    for power in (16, 18, 20):
        signal = mf.sparse_signal(2**power)
        tracemalloc.start()
        found = mf.recover(signal.A, signal.b)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        outcome = f"gap {found.gap:.1e}, MSE {signal.mse(found.x):.1e}, {found.nit} iterations"
        report(f"vectors of length n = 2^{power}; {outcome}", peak / (8 * 2**power))


if __name__ == "__main__":
    speed()
    errors()
    memory()
