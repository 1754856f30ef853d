"""A ConvexSet: the nearest point. Membership follows from it."""

import numpy as np

import monoframe as mf


class Cone(mf.ConvexSet):
    """The second-order cone: x = (t, v) with |v| <= t."""

    name = "cone"

    def project(self, x: mf.Vector) -> mf.Vector:
        t, length = x[0], float(np.linalg.norm(x[1:]))
        if length <= t:
            return x
        if length <= -t:
            return np.zeros_like(x)
        height = (t + length) / 2
        return np.concatenate(([height], height / length * x[1:]))
