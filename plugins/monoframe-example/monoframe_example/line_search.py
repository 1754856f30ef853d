"""A LineSearch: the steps to try, and the test that accepts one."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass

import monoframe as mf


@dataclass(frozen=True)
class WarmStart(mf.LineSearch):
    """Halves from twice the last accepted step, at most 1, until -F(z)·d >= σ (-F·d)."""

    name = "warm"
    largest_step = 1.0
    sigma: float = 0.2

    def __post_init__(self) -> None:
        mf.require_between("sigma", self.sigma, 0, 1)

    def step_sizes(self, ray: mf.Ray, previous: float | None) -> Iterator[float]:
        first = 1.0 if previous is None else min(1.0, 2 * previous)
        return (first * 0.5**halvings for halvings in itertools.count())

    def required(self, ray: mf.Ray, alpha: float, residual: float) -> float:
        return -self.sigma * ray.slope
