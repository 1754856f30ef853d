"""What a second process gains on a benchmark grid, with the workers' start-up included."""

from functools import partial

from joblib.externals.loky import get_reusable_executor

import monoframe as mf
from tests.benchmarks._measure import best_times, report


def run(jobs):
    mf.bench(suite="fang2022", methods=["dfrmil", "mrmil", "mzprp", "wf"], jobs=jobs)
    get_reusable_executor().shutdown()


if __name__ == "__main__":
    one, two = best_times(partial(run, 1), partial(run, 2), repeats=2)
    report("speed-up of --jobs 2 (the aim is 1.7)", one / two)
