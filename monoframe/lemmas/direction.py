"""The two lemmas about the direction."""

import math

from monoframe.core.direction import History, Ray
from monoframe.core.events import DirectionChosen, Event, TrialTested
from monoframe.core.vectors import norm
from monoframe.lemmas.check import Check
from monoframe.lemmas.facts import POSITION_ERROR


def descent_constant(event: DirectionChosen) -> float | None:
    """The c that the ray in use must satisfy, if the direction declares one."""
    declared = event.direction.descent_constant
    is_steepest = event.history is None or event.restart is not None
    return min(declared, 1.0) if declared is not None and is_steepest else declared


def term_size(ray: Ray, h: History | None) -> float:
    """How large the terms that sum to d may be. They can cancel, but their rounding stays."""
    size = math.sqrt(ray.d_sq) + ray.origin.residual
    if h is not None and h.dp_norm and h.Fp_sq:
        size += h.F_norm * h.y_norm * (1 / h.dp_norm + h.dp_norm / h.Fp_sq)
    return size


class Descent(Check):
    name = "descent"
    statement = "F.d <= -c |F|^2"
    source = "fang2025 (2.6), xia2024 (2.1), sulaiman2022 L1, guo2019 P1, fang2022 L1"

    def observe(self, event: Event) -> None:
        if not isinstance(event, DirectionChosen):
            return
        if (c := descent_constant(event)) is None:
            self.skipped = f"{event.direction.name} declares no descent constant"
            return
        # A restart keeps the run going, but must not hide a broken promise.
        ray = event.refused or event.ray
        residual = ray.origin.residual
        self.measure(
            event.k,
            "F.d <= -c|F|^2",
            (ray.slope, -c * residual * residual),
            f"{event.direction.name} does not have the descent constant {c:g} that it declares",
            lambda: self.facts.rounding * residual * term_size(ray, event.history),
        )


class TrustRegion(Check):
    name = "trust region"
    statement = "c |F| <= |d| <= B |F|, with the direction's own bound B"
    source = "fang2025 L3.2, xia2024 (2.2), sulaiman2022 L2, guo2019 L9, fang2022 L1"
    _largest_step: float | None = None

    def observe(self, event: Event) -> None:
        if isinstance(event, TrialTested):
            self._largest_step = event.line_search.largest_step
        if not isinstance(event, DirectionChosen):
            return
        direction, ray = event.direction, event.ray
        h = None if event.restart else event.history
        c = descent_constant(event)
        bound = direction.norm_bound(h) if h else None
        if c is None and bound is None:
            self.skipped = f"{direction.name} declares no bound" if h else self.skipped
            return
        length, residual = math.sqrt(ray.d_sq), ray.origin.residual
        suspect = f"{direction.name} does not keep a bound that it declares"

        def allowance() -> float:
            return self.facts.rounding * term_size(ray, h)

        if h is None or bound is not None:
            sides = (length, (1.0 if bound is None else bound) * residual)
            self.measure(event.k, "|d| <= B|F|", sides, suspect, allowance)
        if c is not None:
            self.measure(event.k, "c|F| <= |d|", (c * residual, length), suspect, allowance)
        if h is not None:
            self._measure_uniform_bound(event, h)

    def _measure_uniform_bound(self, event: DirectionChosen, h: History) -> None:
        facts, landed = self.facts, self.facts.landed
        # The bound with L speaks of a hyperplane step from a point of the set to this iterate.
        if landed is None or landed.x is not h.x or not facts.began_inside:
            return
        if facts.reach is None or self._largest_step is None:
            return
        if event.direction.uniform_norm_bound(1.0) is None:
            return
        facts.see_quotient(h.y_norm, facts.moved)
        growth = facts.reach * facts.lipschitz * self._largest_step
        bound = event.direction.uniform_norm_bound(growth) or math.inf
        if facts.lipschitz_is_estimate:
            self.estimates.add("L")

        def allowance() -> float:
            blur = facts.noise(landed, landed)
            blur += facts.lipschitz * POSITION_ERROR * norm(h.x)
            blurred = event.direction.uniform_norm_bound(growth + 2 * blur / h.dp_norm) or bound
            return (blurred - bound) * h.F_norm + facts.rounding * term_size(event.ray, h)

        sides = (math.sqrt(event.ray.d_sq), bound * h.F_norm)
        suspect = "the Lipschitz constant is too small, or the direction's bound is wrong"
        self.measure(event.k, "|d| <= B(L)|F|", sides, suspect, allowance)
