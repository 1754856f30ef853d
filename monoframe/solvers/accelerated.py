"""`auto`: cheap steps while they behave, and the hyperplane step when they do not."""

from collections import deque
from dataclasses import dataclass

import numpy as np

from monoframe.core.errors import InputError, require_between, require_count
from monoframe.core.events import AcceleratedStep
from monoframe.core.point import Point
from monoframe.core.run import Run
from monoframe.core.solver import Solver
from monoframe.line_searches.angle import Angle
from monoframe.projectors.hyperplane import RelaxedHyperplane
from monoframe.solvers.anderson import Mixer
from monoframe.solvers.projection import ProjectionSolver

_WINDOW, _SLACK, _PROGRESS = 10, 2.0, 0.9


class _Safeguard:
    """The bound on an accelerated step's residual.

    `record` falls by a tenth whenever it changes, and `idle` counts the steps accepted since.
    Infinitely many steps under envelope * record / (1 + idle) therefore force |F| to zero.
    """

    def __init__(self, residual: float, envelope: float) -> None:
        self._recent = deque([residual], _WINDOW)
        self._record, self._idle, self._envelope = residual, 0, envelope

    def bound(self) -> float:
        return min(_SLACK * max(self._recent), self._envelope * self._record / (1 + self._idle))

    def see(self, residual: float, accelerated: bool) -> None:
        self._recent.append(residual)
        if residual <= _PROGRESS * self._record:
            self._record, self._idle = residual, 0
        else:
            self._idle += accelerated


@dataclass(frozen=True)
class Accelerated(Solver):
    """Try one projected Anderson step; if a safeguard rejects it, take a step of `fallback`.

    This is our own method, and no paper's. It converges whenever the fallback does.

    Attributes:
        fallback: The solver that carries the guarantee.
        memory: The most pairs to mix, at two vectors each. The first 60 steps use up to 3.
        envelope: How many times the record residual an accelerated step may reach at first.
    """

    name = "accelerated"
    fallback: Solver = ProjectionSolver(line_search=Angle(), projector=RelaxedHyperplane(1.5))
    memory: int = 10
    envelope: float = 1000.0

    def __post_init__(self) -> None:
        if not isinstance(self.fallback, Solver):
            raise InputError(f"fallback must be a Solver instance, not {self.fallback!r}.")
        require_count("memory", self.memory)
        require_between("envelope", self.envelope, 0)

    def step(self, run: Run, current: Point) -> Point:
        mixer, safeguard = run.memory(self, lambda: self._begin(current))
        point, bound = run.evaluate(run.project(mixer.propose(current))), safeguard.bound()
        accepted = point.residual <= bound and _has_moved(current, point)
        if run.observed:
            run.emit(AcceleratedStep(run.nit, point, bound, accepted))
        if accepted:
            run.forget(self.fallback)  # its history would not lead to the new point
        else:
            mixer.forget()
            point = self.fallback.step(run, current)
        safeguard.see(point.residual, accepted)
        return point

    def _begin(self, start: Point) -> tuple[Mixer, _Safeguard]:
        mixer = Mixer(start, min(self.memory, start.x.size))
        return mixer, _Safeguard(start.residual, self.envelope)


def _has_moved(old: Point, new: Point) -> bool:
    """Whether x has changed, and is finite. Equal residuals are rare, so this is seldom a pass."""
    if new.residual != old.residual:
        return True
    return not np.array_equal(new.x, old.x) and bool(np.abs(new.x).max() < 1e150)
