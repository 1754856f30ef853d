"""The four lemmas about the hyperplane step."""

import math

from monoframe.core.events import Event, HyperplaneStep
from monoframe.core.point import Point
from monoframe.core.problem import Monotonicity
from monoframe.core.run import project_checked
from monoframe.core.vectors import Vector, distance, dot, norm
from monoframe.lemmas.check import Check
from monoframe.lemmas.facts import POSITION_ERROR, Facts

_NOT_MONOTONE = "F is not monotone, nor even pseudomonotone"
_NOT_A_PROJECTION = "the set is not convex, or its projection is not the nearest point"


class _AgainstSolution(Check):
    """A check that needs x*, and monotonicity between z and x*."""

    def usable_solution(self, step: HyperplaneStep) -> Point | None:
        facts = self.facts
        if facts.solution is None:
            self.skipped = facts.no_solution
            return None
        on_set_only = facts.problem.monotonicity == Monotonicity.ON_SET
        if on_set_only and not (facts.problem.constraint or facts.constraint).contains(step.cut.z):
            self.skipped = "z left the set, and F is monotone only on it"
            return None
        if facts.solution_is_estimate:
            self.estimates.add("x*")
        return facts.solution

    def plane_error(self, step: HyperplaneStep, solution: Point) -> float:
        """How far past the hyperplane x* may seem to lie, through rounding and its own residual."""
        cut, facts = step.cut, self.facts
        z = Point(cut.z, cut.normal, cut.normal_norm)
        value_error = solution.residual + 2 * facts.noise(facts.ray.origin if facts.ray else z, z)
        tilt = value_error / cut.normal_norm * distance(solution.x, cut.z)
        return tilt + facts.rounding * (norm(solution.x) + norm(cut.z))


class Separation(_AgainstSolution):
    name = "separation"
    statement = "F(z).(x - z) > 0 >= F(z).(x* - z)"
    source = "all five papers"

    def observe(self, event: Event) -> None:
        if not isinstance(event, HyperplaneStep):
            return
        cut = event.cut
        if solution := self.usable_solution(event):
            self.measure(
                event.k,
                "F(z).(x*-z) <= 0",
                (dot(cut.normal, solution.x) - dot(cut.normal, cut.z), 0.0),
                _NOT_MONOTONE,
                lambda: cut.normal_norm * self.plane_error(event, solution),
            )
        # Half of the lemma needs no x*, but it must not pass for the whole.
        if solution or not cut.gap >= 0:
            suspect = "the line search accepts points that give no decrease"
            self.measure(event.k, "0 < F(z).(x-z)", (0.0, cut.gap), suspect)


class Projection(Check):
    name = "projection"
    statement = "|Pa - Pb| <= |a - b|, so |x+ - x| <= gamma depth <= gamma alpha |d|"
    source = "all five papers; fang2025 (3.11)"

    def observe(self, event: Event) -> None:
        if not isinstance(event, HyperplaneStep):
            return
        facts, cut, new = self.facts, event.cut, event.point.x

        def allowance() -> float:
            return POSITION_ERROR * (norm(cut.x) + norm(new)) + facts.rounding * cut.depth

        if not facts.ended_inside:
            outside = distance(new, project_checked(facts.constraint, new)) or math.inf
            suspect = f"{event.projector.name} leaves the set, or {_NOT_A_PROJECTION}"
            self.measure(event.k, "dist(x+, set) <= 0", (outside, 0.0), suspect, allowance)
        if (reach := event.projector.reach) is None:
            self.skipped = f"{event.projector.name} declares no reach"
        elif facts.began_inside:
            sides = (facts.moved, reach * cut.depth)
            self.measure(event.k, "|x+-x| <= gamma depth", sides, _NOT_A_PROJECTION, allowance)
        elif event.fraction == 1:
            sides = (distance(new, project_checked(facts.constraint, cut.x)), reach * cut.depth)
            self.measure(event.k, "|x+-Px| <= gamma depth", sides, _NOT_A_PROJECTION, allowance)


class Fejer(_AgainstSolution):
    name = "fejer"
    statement = "|x+ - x*|^2 <= |x - x*|^2 - gamma (2 - gamma) depth^2"
    source = "fang2025 L3.1, xia2024 L2, sulaiman2022 L3, guo2019 L8, fang2022 L3"

    def __init__(self, facts: Facts, separation: Separation) -> None:
        super().__init__(facts)
        self._separation = separation
        self._last: tuple[Vector | None, float] = (None, 0.0)
        self.before = self.decrement = 0.0
        self.continues = False
        self.suspect = ""

    def observe(self, event: Event) -> None:
        if not isinstance(event, HyperplaneStep) or not (solution := self.usable_solution(event)):
            return
        cut = event.cut
        if (decrement := event.projector.decrement(cut)) is None:
            self.skipped = f"{event.projector.name} declares no relaxation"
            return
        self.continues = self._last[0] is cut.x
        before = self._last[1] if self.continues else distance(cut.x, solution.x)
        after = distance(event.point.x, solution.x)
        self._last = (event.point.x, after)
        self.before, self.decrement = before * before, event.fraction * decrement
        self.suspect = (
            _NOT_MONOTONE
            if self._separation.failed_at(event.k)
            else f"{event.projector.name} gains less than it declares, or {_NOT_A_PROJECTION}"
        )

        def allowance() -> float:
            blur = POSITION_ERROR * (norm(cut.x) + norm(solution.x))
            tilt = 4 * max(cut.depth, self.facts.moved) * self.plane_error(event, solution)
            return self.facts.rounding * self.before + blur * (2 * before + blur) + tilt

        sides = (after * after, self.before - self.decrement)
        self.measure(event.k, "|x+-x*|^2 <= |x-x*|^2 - gain", sides, self.suspect, allowance)


class Summability(Check):
    name = "summability"
    statement = "the gains gamma (2 - gamma) depth^2 sum to at most |x0 - x*|^2"
    source = Fejer.source

    def __init__(self, facts: Facts, fejer: Fejer) -> None:
        super().__init__(facts)
        self._fejer = fejer
        self.estimates = fejer.estimates
        self._total = self._budget = self._forgiven = 0.0

    def observe(self, event: Event) -> None:
        if not isinstance(event, HyperplaneStep):
            return
        fejer = self._fejer
        self.skipped = fejer.skipped
        if not fejer.measurements or (last := fejer.measurements[-1]).k != event.k:
            return
        if not fejer.continues:  # the sum telescopes only over unbroken hyperplane steps
            self._total, self._budget, self._forgiven = 0.0, fejer.before, 0.0
        self._total += fejer.decrement
        if last.holds:
            self._forgiven += max(0.0, last.left - last.right)
        self.measure(
            event.k,
            "sum of gains <= |x0-x*|^2",
            (self._total, self._budget),
            fejer.suspect,
            lambda: self._forgiven + self.facts.rounding * self._budget,
        )
