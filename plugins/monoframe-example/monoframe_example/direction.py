"""A Direction: its rule, and the bounds that the lemma checks will hold it to."""

from dataclasses import dataclass

import monoframe as mf


@dataclass(frozen=True)
class HeavyBall(mf.Direction):
    """d = -F + momentum |F| dp / |dp|."""

    name = "heavy-ball"
    momentum: float = 0.3

    def __post_init__(self) -> None:
        mf.require_between("momentum", self.momentum, 0, 1)

    def compute(self, h: mf.History) -> mf.Vector:
        return -h.F + self.momentum * h.F_norm / h.dp_norm * h.dp

    @property
    def descent_constant(self) -> float:  # type: ignore[override]
        return 1 - self.momentum

    def norm_bound(self, h: mf.History) -> float:
        return 1 + self.momentum
