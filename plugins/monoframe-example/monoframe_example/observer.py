"""An observer: anything that can be called with an event."""

import sys

import monoframe as mf


class Restarts:
    """Says on standard error how often the run had to restart or to shorten a step."""

    def __init__(self) -> None:
        self.restarts = self.shortened = 0

    def __call__(self, event: mf.Event) -> None:
        match event:
            case mf.DirectionChosen():
                self.restarts += event.restart is not None
            case mf.HyperplaneStep():
                self.shortened += event.fraction < 1
            case mf.Finished():
                print(f"{self.restarts} restarts, {self.shortened} shortened", file=sys.stderr)
