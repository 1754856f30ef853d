import pytest

import monoframe as mf


@pytest.mark.parametrize(
    ("search", "at_quarter", "at_32"),
    [
        (mf.SolodovSvaiter(), 0.25, 32),
        (mf.ZhangZhou(), 1, 1),
        (mf.OuLi(lam=0.5), 0.625, 16.5),
        (mf.GuoWan(), 0.25, 1),
        (mf.Adaptive(), 0.2, 1),
        (mf.Root(), 2**-0.4, 2),
    ],
)
def test_weights(search, at_quarter, at_32):
    assert (search.weight(0.25), search.weight(32)) == pytest.approx((at_quarter, at_32))


def test_the_first_acceptable_step_is_taken():
    events = mf.iterate(lambda x: 5 * x, 1, method="steepest", max_iter=1)
    tried = [(e.trial.alpha, e.accepted) for e in events if isinstance(e, mf.TrialTested)]
    assert tried == [(1, False), (0.5, False), (0.25, False), (0.125, True)]
