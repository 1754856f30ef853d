"""Where the solution must lie."""

from abc import ABC, abstractmethod
from typing import Any

from monoframe.core.component import Component
from monoframe.core.vectors import Vector, distance, norm, returned_array


class ConvexSet(Component, ABC):
    """A non-empty closed convex set. Implement `project`; a run hands it flat vectors."""

    _contains_is_quick = False  # exact too, so that a run may ask it instead of projecting

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        # Not inherited, since a subclass may project differently.
        cls._contains_is_quick = vars(cls).get("_contains_is_quick", False)

    @abstractmethod
    def project(self, x: Vector) -> Vector:
        """The point of the set nearest to x: a new array, or x itself. Leave x unchanged."""

    def contains(self, x: Vector) -> bool:
        """Whether x is in the set, up to the rounding of `project`."""
        nearest = returned_array(f"The set {self.name}", self.project(x), x.shape)
        return distance(nearest, x) <= 1e-12 * norm(x) + 1e-15

    def for_shape(self, shape: tuple[int, ...]) -> "ConvexSet":
        """The set to use for flattened unknowns of this shape. A run calls this once, first.

        Raises:
            InputError: The set does not fit the shape, or is empty at that size.
        """
        return self
