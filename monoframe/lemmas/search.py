"""The two lemmas about the line search."""

import math

from monoframe.core.direction import Ray
from monoframe.core.events import DirectionChosen, Event, Finished, TrialTested
from monoframe.core.line_search import Trial
from monoframe.core.result import Status
from monoframe.core.vectors import distance, norm
from monoframe.lemmas.check import Check
from monoframe.lemmas.direction import descent_constant, term_size
from monoframe.lemmas.facts import POSITION_ERROR


class SearchEnds(Check):
    name = "search ends"
    statement = "a trial is accepted after finitely many"
    source = "xia2024 L1, guo2019 L10, fang2022 L2"
    _trials = 0
    _limit = 0

    def observe(self, event: Event) -> None:
        match event:
            case DirectionChosen():
                self._trials = 0
            case TrialTested():
                self._trials, self._limit = self._trials + 1, event.line_search.max_trials
                if event.accepted:
                    self.measure(event.k, "trials <= limit", (self._trials, self._limit), "")
            case Finished() if event.result.status is Status.LINE_SEARCH_FAILED:
                suspect = "F is not continuous, or not finite, next to this iterate"
                self.measure(event.k, "trials <= limit", (math.inf, self._limit), suspect)


class StepBound(Check):
    name = "step bound"
    statement = "alpha >= min(alpha0, rho c |F|^2 / ((L + sigma w') |d|^2))"
    source = "fang2025 L3.3, sulaiman2022 L4, fang2022 (36)"
    _constant: float | None = None
    _rejected: Trial | None = None

    def observe(self, event: Event) -> None:
        match event:
            case DirectionChosen():
                self._constant, self._rejected = descent_constant(event), None
            case TrialTested(accepted=False):
                self._rejected = event.trial
            case TrialTested() if self.facts.ray:
                self._measure_step(self.facts.ray, event, self._rejected)
                self._rejected = None

    def _measure_step(self, ray: Ray, event: TrialTested, rejected: Trial | None) -> None:
        facts, c = self.facts, self._constant
        origin, length = ray.origin, math.sqrt(ray.d_sq)
        if rejected and not rejected.point.finite:
            self.skipped = "F was not finite at the last rejected trial"
            return

        descent = -ray.slope if c is None else c * origin.residual * origin.residual
        bound = event.line_search.shortest_step(descent, ray.d_sq, facts.lipschitz, rejected)
        # A quotient costs a pass, so L's estimate takes one only when it might change the verdict.
        if bound and bound > event.trial.alpha and rejected and facts.lipschitz_is_estimate:
            facts.see_quotient(distance(rejected.point.fun, origin.fun), rejected.alpha * length)
            bound = event.line_search.shortest_step(descent, ray.d_sq, facts.lipschitz, rejected)
        if bound is None:
            self.skipped = f"{event.line_search.name} declares no shortest step"
            return
        if facts.lipschitz_is_estimate:
            self.estimates.add("L")

        def allowance() -> float:
            blur = facts.noise(origin, (rejected or event.trial).point)
            blur += facts.lipschitz * POSITION_ERROR * norm(origin.x)
            lost = 2 * blur * length
            lost += facts.rounding * origin.residual * term_size(ray, None)
            return bound * lost / descent if descent else math.inf

        suspect = (
            "the direction's descent constant, or the line search's own bound, is wrong"
            if facts.lipschitz_is_estimate
            else f"F is not Lipschitz with the declared L = {facts.lipschitz:g}"
        )
        self.measure(event.k, "shortest <= alpha", (bound, event.trial.alpha), suspect, allowance)
