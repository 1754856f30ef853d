"""Calls F, and protects the run from whatever F does with its arrays."""

import math
import sys
import weakref
from collections.abc import Callable
from typing import Any

import numpy as np

from monoframe.core.point import Point
from monoframe.core.problem import FunctionProblem
from monoframe.core.vectors import FLOAT, Vector, norm, returned_array


def _references_to_a_fresh_array() -> int:
    fresh = np.empty(1)
    return sys.getrefcount(fresh)


# Measured, because the count differs between Python versions. Without counts, always copy.
_UNSHARED = _references_to_a_fresh_array() if hasattr(sys, "getrefcount") else 0


class Evaluator:
    """Turns a flat x into a `Point` that nobody can change, and counts the calls."""

    def __init__(self, function: Callable[[Vector], Any], shape: tuple[int, ...]) -> None:
        plain = type(function) is FunctionProblem and not function.args
        self._function = function.function if plain else function  # type: ignore[attr-defined]
        self._shape = shape
        self._flat = len(shape) == 1
        self._needs_copy = False
        self.calls = 0

    def __call__(self, x: Vector) -> Point:
        x.setflags(False)  # type: ignore[call-arg]  # write=False, at a third of the cost
        value = self._call(x if self._flat else x.reshape(self._shape))
        if type(value) is not np.ndarray or value.dtype is not FLOAT or value.shape != self._shape:
            value = returned_array("F", value, self._shape)
        # A copy is needed only if F can still reach the array, and so could write to it again.
        if (
            not _UNSHARED
            or sys.getrefcount(value) > _UNSHARED
            or not value.flags.owndata
            or weakref.getweakrefcount(value)
        ):
            value = value.copy()
        fun = value if self._flat else value.reshape(-1)
        fun.setflags(False)
        squared = float(fun.dot(fun))
        return Point(x, fun, norm(fun) if squared < 1e-280 else math.sqrt(squared))

    def _call(self, x: Vector) -> Any:
        self.calls += 1
        if self.calls == 1:
            # Compiled code can ignore the read-only flag, so find out by experiment.
            copy = x.copy()
            value = self._function(copy)
            self._needs_copy = not np.array_equal(copy, x)
            return value
        if self._needs_copy:
            return self._function(x.copy())
        try:
            return self._function(x)
        except (ValueError, TypeError) as error:
            if "read-only" not in str(error) and "readonly" not in str(error):
                raise
        self._needs_copy = True
        return self._call(x)
