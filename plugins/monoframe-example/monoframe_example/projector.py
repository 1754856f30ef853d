"""A Projector: the next iterate, from the hyperplane and the set."""

import monoframe as mf


class CutProjector(mf.Projector):
    """The nearest point to x in both the set and the half-space F(z)·(v - z) <= 0.

    That point is P_C[x - t F(z)] for the least t >= 0 that reaches the half-space, so bisection
    finds it. It gains at least as much as the unrelaxed hyperplane step.
    """

    name = "cut"
    relaxation = 1.0

    def project(self, cut: mf.Cut, constraint: mf.ConvexSet) -> mf.Vector:
        unit = cut.normal / cut.normal_norm

        def reaches(t: float) -> bool:
            return mf.dot(unit, cut.x - constraint.project(cut.x - t * unit)) >= cut.depth

        low, high = 0.0, cut.depth
        while not reaches(high):
            if not 0 < high < 1e12 * cut.depth:  # the two do not meet, so there is no root
                return constraint.project(cut.x - cut.depth * unit)
            low, high = high, 2 * high
        for _ in range(50):
            middle = (low + high) / 2
            low, high = (low, middle) if reaches(middle) else (middle, high)
        return constraint.project(cut.x - high * unit)
