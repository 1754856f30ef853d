"""The rivals in the tables of fang2022."""

import monoframe as mf


class JKL(mf.Conjugate):
    """d = -F + 0.6 (F·dp / q) dp, q = |dp|² + max(0, dp·y).

    Liu, Lu, Xu, Wu and Tu (2022); reference 35 of fang2022.
    """

    name = "jkl"
    descent_constant = 0.4

    def beta(self, h: mf.History) -> float:
        return 0.6 * h.F_dot_dp / (h.dp_sq + max(0.0, h.dp_dot_y))

    def norm_bound(self, h: mf.History) -> float:
        return 1.6


class PDY(mf.Direction):
    """d = -(1 - F·dp / q) F + (|F|² / q) dp, q = dp·y + |dp|² + |dp·y|.

    After Liu and Feng (2019); reference 37 of fang2022. This q was fitted to the tables, and
    public code has jkl's. In this form, descent is not guaranteed.
    """

    name = "pdy"

    def compute(self, h: mf.History) -> mf.Vector:
        q = h.dp_dot_y + h.dp_sq + abs(h.dp_dot_y)
        return h.conjugate(h.F_sq / q, theta=1 - h.F_dot_dp / q)


class HG(mf.Direction):
    """d = -F + (F·y / (-Fp·dp)) perp(dp).

    After Gao and He (2018); reference 38 of fang2022. The form was fitted to the tables.
    """

    name = "hg"
    descent_constant = 1.0

    def compute(self, h: mf.History) -> mf.Vector:
        return h.conjugate_perp(h.F_dot_y / -h.Fp_dot_dp)
