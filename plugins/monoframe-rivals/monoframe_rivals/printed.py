"""Directions that the papers print as forerunners, with no table. The defaults are ours."""

from dataclasses import dataclass

import monoframe as mf


@dataclass(frozen=True)
class ZPRP(mf.Direction):
    """d = -F + (F·y / m) dp - (F·dp / m) y, m = max(μ|dp||y|, |Fp|²).

    Zheng and Shi, as in sulaiman2022 (4) and (5), with F·y cancelled from the last term.
    """

    name = "zprp"
    descent_constant = 1.0
    mu: float = 2.0

    def __post_init__(self) -> None:
        mf.require_between("mu", self.mu, 0)

    def compute(self, h: mf.History) -> mf.Vector:
        m = max(self.mu * h.dp_norm * h.y_norm, h.Fp_sq)
        return h.conjugate(h.F_dot_y / m) - h.F_dot_dp / m * h.y

    def norm_bound(self, h: mf.History) -> float:
        return 1 + 2 / self.mu


@dataclass(frozen=True)
class _Mixture(mf.Conjugate):
    phi: float = 0.5

    def __post_init__(self) -> None:
        mf.require_between("phi", self.phi, 0, 1, closed=True)


@dataclass(frozen=True)
class PRPFR(_Mixture):
    """β = (1 - φ) F·y / max(μ|dp||y|, |Fp|²) + φ |F|² / max(μ|dp||F|, |Fp|²).

    Zhou, Wu and Li, as in fang2022 (8) and (9), which print d_k for dp and leave φ open.
    """

    name = "prpfr"
    mu: float = 3.0

    def __post_init__(self) -> None:
        super().__post_init__()
        mf.require_between("mu", self.mu, 1)

    @property
    def descent_constant(self) -> float:  # type: ignore[override]
        return 1 - 1 / self.mu

    def beta(self, h: mf.History) -> float:
        prp = h.F_dot_y / max(self.mu * h.dp_norm * h.y_norm, h.Fp_sq)
        fr = h.F_sq / max(self.mu * h.dp_norm * h.F_norm, h.Fp_sq)
        return (1 - self.phi) * prp + self.phi * fr

    def norm_bound(self, h: mf.History) -> float:
        return 1 + 1 / self.mu


@dataclass(frozen=True)
class HFG(_Mixture):
    """β = (|F|² - φ (|F| / |dp|) F·dp) / |dp|².

    As in fang2022 (10), which leaves φ open.
    """

    name = "hfg"

    def beta(self, h: mf.History) -> float:
        return (h.F_sq - self.phi * h.F_norm / h.dp_norm * h.F_dot_dp) / h.dp_sq
