"""The rivals in the table of xia2024."""

import monoframe as mf


class HTTCGP(mf.Direction):
    """d = -F + (F·y/m - |y|² F·dp/m²) dp + t (F·dp/m) y, a hybrid three-term rule.

    m = max(|Fp|², 0.2|dp||y|, dp·y) and t = min(0.3, max(0, 1 - y·s/|y|²)).
    Reference 26 of xia2024.
    """

    name = "httcgp"
    descent_constant = 1 - 1.3**2 / 4

    def compute(self, h: mf.History) -> mf.Vector:
        m = max(h.Fp_sq, 0.2 * h.dp_norm * h.y_norm, h.dp_dot_y)
        t = min(0.3, max(0.0, 1 - mf.dot(h.y, h.s) / h.y_sq))
        beta = h.F_dot_y / m - (h.y_sq / m) * (h.F_dot_dp / m)
        return h.conjugate(beta) + t * h.F_dot_dp / m * h.y


class MFRM(mf.Direction):
    """d = -F + (|F|² u - (F·u) F) / max(0.01|u||F|, |Fp|²).

    Abubakar, Kumam and Mohammad; reference 25 of xia2024.
    """

    name = "mfrm"
    descent_constant = 1.0

    def compute(self, h: mf.History) -> mf.Vector:
        # The numerator is |F|² perp(u), and u = α dp.
        denominator = max(0.01 * h.alpha * h.dp_norm * h.F_norm, h.Fp_sq)
        return h.conjugate_perp(h.alpha * h.F_sq / denominator)

    def norm_bound(self, h: mf.History) -> float:
        return 101.0
