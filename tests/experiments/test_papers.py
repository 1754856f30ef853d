import pytest

import monoframe as mf
from monoframe.experiments.papers import PAPERS, Tally

OURS = {"dfrmil", "mzprp", "mpprp-m", "wf"}
CASES = [
    pytest.param(paper, row, id=f"{paper.name}-{row.problem}-{row.start}")
    for paper in PAPERS.values()
    for row in paper.smallest_rows()
    if row.checked == "yes" and row.method in OURS
]


@pytest.mark.parametrize(("paper", "row"), CASES)
def test_counts_match_the_published_row(paper, row):
    tally = Tally()
    result = mf.solve(
        mf.problem(f"{paper.name}-{row.problem}", row.n),
        paper.starts[row.start],
        method=paper.methods.get(row.method, row.method),
        tol=paper.tol,
        max_iter=paper.max_iter,
        project_start=False,
        observers=[tally],
    )
    assert result.success
    assert paper.count(tally) == (row.iterations, row.evaluations)


def test_each_of_the_four_methods_is_compared():
    assert {case.values[1].method for case in CASES} == OURS
