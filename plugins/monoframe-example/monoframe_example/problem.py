"""A Problem: F, and what is known about it."""

from dataclasses import dataclass

import numpy as np

import monoframe as mf


@dataclass(frozen=True)
class Diodes(mf.Problem):
    """A chain of unit resistors fed at one end, with a diode from each node to ground.

    F is the current that leaves each node. Passive parts make it monotone.
    """

    name = "diodes"
    constraint = mf.NonNegative()
    monotonicity = mf.Monotonicity.MONOTONE
    start = 0.0
    n: int = 10
    supply: float = 5.0

    def __post_init__(self) -> None:
        mf.require_between("n", self.n, 0)
        mf.require_between("supply", self.supply, 0)

    def __call__(self, x: mf.Vector) -> mf.Vector:
        voltages = np.concatenate(([self.supply], x, x[-1:]))
        return 0.1 * np.expm1(x) - np.diff(voltages, 2)
