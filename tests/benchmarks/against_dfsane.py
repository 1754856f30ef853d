"""`auto` against SciPy's df-sane, at the same absolute tolerance."""

from dataclasses import replace
from functools import partial

import numpy as np
from scipy.optimize import root

import monoframe as mf
from tests.benchmarks._measure import best_times, geometric_mean, report
from tests.benchmarks.planted import planted_problems

NAMED = ("half", "third", "harmonic", "up", "down", "up0", "random")
CONSTANT = ("0.1", "1", "2", "10")
MONOTONE = (mf.Monotonicity.MONOTONE, mf.Monotonicity.ON_SET)


def catalogue(n, starts=NAMED + CONSTANT):
    for name, entry in mf.installed("problem").items():
        is_family = getattr(entry.value, "alias_of", None) == ""
        if is_family and entry.value.monotonicity in MONOTONE:
            problem = mf.problem(name, n)
            for start in starts:
                x0 = problem.constraint.project(mf.start(start, n))
                yield replace(problem, name=f"{name}/{start}", start=x0)


def dfsane(problem, limit):
    """Its evaluations, or None unless it ends at a root in the set."""
    options = {"ftol": 0, "fatol": 1e-6, "maxfev": limit}
    with np.errstate(all="ignore"):
        found = root(problem, problem.start, method="df-sane", options=options)
    inside = problem.constraint is None or problem.constraint.contains(found.x)
    return found.nfev if found.success and inside else None


def compare(label, problems, limit, evaluations=None, time=None):
    """Print the counts and the ratios, and give the ratio of evaluations for each case."""
    cases = ours = theirs = 0
    counts, times = {}, []
    for problem in problems:
        result, rival = mf.solve(problem), dfsane(problem, limit)
        cases, ours, theirs = cases + 1, ours + result.success, theirs + bool(rival)
        if result.success and rival:
            counts[problem.name] = result.nfev / rival
            a, b = best_times(partial(mf.solve, problem), partial(dfsane, problem, limit))
            times.append(a / b)
    print(f"{label}: of {cases} cases, auto solves {ours} and df-sane {theirs}")
    report("  evaluations, auto over df-sane", geometric_mean(list(counts.values())), evaluations)
    report("  time, auto over df-sane", geometric_mean(times), time)
    return counts


def main():
    counts = compare("catalogue, n = 2000", catalogue(2000), 5000, evaluations=0.55)
    for label, starts in (("constant", CONSTANT), ("other", NAMED)):
        ratios = [ratio for name, ratio in counts.items() if name.split("/")[1] in starts]
        report(f"  evaluations, {label} starts only", geometric_mean(ratios))
    compare("catalogue, n = 200,000", catalogue(200_000), 300, 0.55, 0.75)
    # Seed 0 was used while tuning, so the figures come from other roots.
    compare("planted roots, n = 2000", planted_problems(2000, seed=1), 5000, 0.85, 1.2)
    compare("planted roots, n = 200,000", planted_problems(200_000, seed=1), 1000, 0.85, 1.2)


if __name__ == "__main__":
    main()
