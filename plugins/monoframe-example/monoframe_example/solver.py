"""A Solver: one iteration. The run counts calls, tests for convergence and tells observers."""

from dataclasses import dataclass

import monoframe as mf


@dataclass
class _Memory:
    step: float


@dataclass(frozen=True)
class Extragradient(mf.Solver):
    """y = P_C[x - t F(x)], then x+ = P_C[x - t F(y)]. Korpelevich (1976).

    t is halved until t |F(y) - F(x)| <= 0.7 |y - x|, so no Lipschitz constant is needed.
    """

    name = "extragradient"
    first_step: float = 1.0

    def __post_init__(self) -> None:
        mf.require_between("first_step", self.first_step, 0)

    def step(self, run: mf.Run, current: mf.Point) -> mf.Point:
        memory = run.memory(self, lambda: _Memory(self.first_step))
        while memory.step > 0:
            t = memory.step
            ahead = run.evaluate(run.project(current.x - t * current.fun))
            if t * mf.norm(ahead.fun - current.fun) <= 0.7 * mf.norm(ahead.x - current.x):
                memory.step = min(1.2 * t, self.first_step)
                return run.evaluate(run.project(current.x - t * ahead.fun))
            memory.step /= 2
        run.halt(mf.Status.LINE_SEARCH_FAILED)
