"""The theorem that the lemmas lead to."""

from monoframe.core.events import Event, Finished, IterationEnded
from monoframe.core.problem import Monotonicity
from monoframe.core.result import Status
from monoframe.core.vectors import norm
from monoframe.lemmas.check import Check
from monoframe.lemmas.facts import POSITION_ERROR

_DEAD_ENDS = (Status.STALLED, Status.LINE_SEARCH_FAILED, Status.NOT_FINITE)


class Convergence(Check):
    """A finite run refutes a limit only by reaching a dead end, far above rounding."""

    name = "convergence"
    statement = "liminf |F(x_k)| = 0"
    source = "each paper's theorem"
    _last: IterationEnded | None = None

    def observe(self, event: Event) -> None:
        if isinstance(event, IterationEnded):
            self._last = event
        if not isinstance(event, Finished):
            return
        facts, result = self.facts, event.result
        best = float(result.residuals.min())
        if not result.success and result.status not in _DEAD_ENDS:
            self.skipped = f"the run was cut short ({result.status.value}), which decides nothing"
        elif facts.tol < best <= self._rounding_floor():
            self.skipped = "tol is below the rounding error of F"
        else:
            if not facts.solution:
                suspect = "F has no root in the set, or is not monotone"
            elif facts.problem.monotonicity == Monotonicity.MONOTONE:
                suspect = "the method lacks a guarantee, or F is not continuous"
            else:
                suspect = "F is not monotone, or not continuous"
            sides = (result.residual if result.success else best, facts.tol)
            self.measure(event.k, "least |F| <= tol", sides, suspect)

    def _rounding_floor(self) -> float:
        if self._last is None:
            return 0.0
        point = self._last.point
        blur = POSITION_ERROR * min(self.facts.lipschitz, 1e6) * norm(point.x)
        return min(self.facts.noise(point, point) + blur, 1e-3)
