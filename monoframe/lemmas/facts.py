"""What the checks share: a solution, a Lipschitz constant, and the size of rounding errors."""

import math

import numpy as np

from monoframe.core.direction import Ray
from monoframe.core.evaluator import Evaluator
from monoframe.core.events import HyperplaneStep, Started
from monoframe.core.point import Point
from monoframe.core.run import Limits, Run, project_checked
from monoframe.core.vectors import EPS, Vector, distance, norm, real_array
from monoframe.solvers.accelerated import Accelerated

# How exactly a set's projection, and a value of F, are taken to be computed.
POSITION_ERROR = 1e-12
VALUE_ERROR = 1e-13


class Facts:
    """Knowledge about one run.

    Attributes:
        solution: x*, declared or estimated, or None.
        lipschitz: L as declared, or else the largest quotient |F(a) - F(b)| / |a - b| seen so far.
        rounding: The relative error of a dot product of this length.
        ray: The direction of the current iteration.
        landed: Where the latest hyperplane step ended.
        reach: The reach that its projector declares.
        moved: |x_{k+1} - x_k| for that step.
    """

    def __init__(self, started: Started, estimate_solution: bool) -> None:
        self.problem, self.constraint, self.tol = started.problem, started.constraint, started.tol
        n = started.point.x.size
        self.rounding = EPS * (64 + n / 4)
        # F's hidden terms, such as the 1 in exp(x) - 1, round too.
        self._hidden_terms = min(started.point.residual, math.sqrt(n))
        self.lipschitz_is_estimate = self.problem.lipschitz is None
        self.lipschitz = self.problem.lipschitz or 0.0
        self.solution = _declared_solution(started)
        self.solution_is_estimate = self.solution is None and estimate_solution
        if self.solution_is_estimate:
            self.solution = _estimated_solution(started)
        self.no_solution = "no solution in the set is declared" + (
            ", and a high-accuracy solve found none" if estimate_solution else ""
        )
        self.ray: Ray | None = None
        # Not the event itself, whose other vectors would stay in memory for an iteration more.
        self.landed: Point | None = None
        self.reach: float | None = None
        self.moved = 0.0
        self.began_inside = self.ended_inside = False

    def see_step(self, step: HyperplaneStep) -> None:
        """Measure what several checks need of a hyperplane step."""
        continues = self.landed is not None and self.landed.x is step.cut.x
        self.began_inside = self.ended_inside if continues else self.constraint.contains(step.cut.x)
        self.ended_inside = self.constraint.contains(step.point.x)
        self.landed, self.reach = step.point, step.projector.reach
        self.moved = distance(step.point.x, step.cut.x)

    def see_quotient(self, change: float, length: float) -> None:
        """Raise the estimate of L to change / length."""
        if self.lipschitz_is_estimate and length > 0 and change / length < math.inf:
            self.lipschitz = max(self.lipschitz, change / length)

    def noise(self, a: Point, b: Point) -> float:
        """How wrong the values of F at two nearby points may be."""
        apart = distance(a.x, b.x)
        slope = distance(a.fun, b.fun) / apart if apart else self.lipschitz
        slope = max(slope, self.problem.lipschitz or 0.0)
        return VALUE_ERROR * (slope * norm(b.x) + b.residual + self._hidden_terms)


def _declared_solution(started: Started) -> Point | None:
    """The declared solution, unless it is no root or lies outside this run's set."""
    if started.problem.solution is None:
        return None
    declared = real_array("The problem's solution", started.problem.solution).reshape(-1)
    if declared.size not in (1, started.point.x.size):
        return None
    x: Vector = np.broadcast_to(declared, started.point.x.shape).copy()
    with np.errstate(all="ignore"):
        point = Evaluator(started.problem, started.shape)(x)
    is_root = point.residual <= max(started.tol, 1e-10 * (math.sqrt(x.size) + norm(x)))
    return point if is_root and started.constraint.contains(x) else None


def _estimated_solution(started: Started) -> Point | None:
    x0 = project_checked(started.constraint, started.point.x).reshape(started.shape)
    budget = min(10_000, max(300, 200_000_000 // x0.size))  # a hopeless search must stay short
    limits = Limits(max(1e-5 * started.tol, 1e-300), max_evaluations=budget)
    run = Run(started.problem, started.constraint, Accelerated(), x0, limits, ())
    result = run._advance(math.inf)
    assert result is not None
    # The checks allow for the residual that is left, so it only has to be small.
    if not result.residual <= max(started.tol, 1e-10 * min(started.point.residual, 1.0)):
        return None
    return Point(result.x.reshape(-1), result.fun.reshape(-1), result.residual)
