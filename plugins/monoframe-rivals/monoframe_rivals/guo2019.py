"""The rivals that guo2019 names. Throughout, p = |Fp|² and b = F·y / p."""

import monoframe as mf


def _shifted_y(h: mf.History) -> mf.Vector:
    """w = y + (|Fp| + max(0, -y·u/|u|²)) u, which makes dp·w positive."""
    shift = h.Fp_norm + max(0.0, -h.dp_dot_y / (h.alpha * h.dp_sq))
    return h.y + shift * h.u


class MPRP(mf.Direction):
    """d = -F + b dp - (F·dp / p) y, a three-term PRP rule."""

    name = "mprp"
    descent_constant = 1.0

    def compute(self, h: mf.History) -> mf.Vector:
        return h.conjugate(h.F_dot_y / h.Fp_sq) - h.F_dot_dp / h.Fp_sq * h.y


class TPRP(mf.Direction):
    """d = -F + b perp(dp), a two-term PRP rule.

    It fits the column of guo2019 that is labelled msdfpb, not the one labelled tprp.
    """

    name = "tprp"
    descent_constant = 1.0

    def compute(self, h: mf.History) -> mf.Vector:
        return h.conjugate_perp(h.F_dot_y / h.Fp_sq)


class DFPB1(mf.Direction):
    """d = -F + b u - ((F·y)|u|² / p²) y."""

    name = "dfpb1"
    descent_constant = 0.75

    def compute(self, h: mf.History) -> mf.Vector:
        b = h.F_dot_y / h.Fp_sq
        return h.conjugate(b * h.alpha) - b * h.alpha**2 * h.dp_sq / h.Fp_sq * h.y


class DFPB2(mf.Direction):
    """d = -F + b u - ((F·u + F·y) / p) y.

    The form was fitted to the tables, since equation 63 of guo2019 matches no row tried.
    """

    name = "dfpb2"
    descent_constant = 1.0

    def compute(self, h: mf.History) -> mf.Vector:
        b = h.F_dot_y / h.Fp_sq
        return h.conjugate(b * h.alpha) - (h.alpha * h.F_dot_dp + h.F_dot_y) / h.Fp_sq * h.y


class MHS(mf.Direction):
    """d = -F + (F·w / dp·w) perp(dp), w = y + (|Fp| + max(0, -y·u/|u|²)) u."""

    name = "mhs"
    descent_constant = 1.0

    def compute(self, h: mf.History) -> mf.Vector:
        w = _shifted_y(h)
        return h.conjugate_perp(mf.dot(h.F, w) / mf.dot(h.dp, w))


class CGD(mf.Conjugate):
    """d = -F + β dp, β = (F·w - 2 (F·dp)|w|² / dp·w) / dp·w, with mhs's w.

    After Xiao and Zhu; reference 34 of guo2019.
    """

    name = "cgd"
    descent_constant = 7 / 8

    def beta(self, h: mf.History) -> float:
        w = _shifted_y(h)
        dp_dot_w = mf.dot(h.dp, w)
        return (mf.dot(h.F, w) - 2 * (h.F_dot_dp / dp_dot_w) * mf.dot(w, w)) / dp_dot_w


class SGP(mf.Direction):
    """d = -θ F, θ = |s|² / s·(y + 0.01 s), the spectral gradient projection rule.

    Its descent constant is 1 / (L + 0.01), which depends on F, so none is declared.
    """

    name = "sgp"

    def compute(self, h: mf.History) -> mf.Vector:
        s_sq = mf.dot(h.s, h.s)
        return -s_sq / (mf.dot(h.s, h.y) + 0.01 * s_sq) * h.F
