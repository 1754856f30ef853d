"""What to draw of one iteration. The terminal, the figures and the page all draw these shapes."""

from typing import Literal, NamedTuple

from monoframe.tracing.frames import XY, Plane, Trace
from monoframe.views.narrative import Phase

# Okabe and Ito's colours, which stay apart under colour blindness.
COLOURS = {
    "set": "#7f8c9a",
    "path": "#999999",
    "x": "#0072b2",
    "d": "#0072b2",
    "trial": "#d55e00",
    "z": "#e69f00",
    "hyperplane": "#e69f00",
    "projection": "#009e73",
    "x+": "#009e73",
    "x*": "#cc79a7",
}
LEGEND = {
    "set": "the set",
    "path": "path so far",
    "d": "direction d",
    "trial": "rejected trial",
    "hyperplane": "hyperplane",
    "projection": "projection",
}
_PATH_LENGTH = 40


class Shape(NamedTuple):
    """`role` is a key of `COLOURS`. `since` is the phase in which the shape appears."""

    kind: Literal["region", "line", "marker"]
    role: str
    points: list[XY]
    since: Phase = Phase.SHORTCUT


def shapes(trace: Trace, index: int) -> list[Shape]:
    """The shapes of frame `index`, from back to front."""
    plane = trace.frames[index].plane
    if plane is None:
        return []
    drawn = [Shape("region", "set", plane.outline)] if plane.outline else []
    if trace.header.n <= 2:
        recent = trace.frames[max(0, index - _PATH_LENGTH) : index + 1]
        drawn.append(Shape("line", "path", [frame.plane.x for frame in recent if frame.plane]))
    if plane.z and plane.normal:
        drawn.append(Shape("line", "hyperplane", _hyperplane(plane), Phase.HYPERPLANE))
    if plane.trials:
        drawn.append(Shape("line", "d", [plane.x, plane.trials[0]], Phase.DIRECTION))
    arrives = Phase.PROJECTION if trace.frames[index].search else Phase.SHORTCUT
    if plane.after and (plane.overshoot or not plane.z):
        route = [point for point in (plane.x, plane.overshoot, plane.after) if point]
        drawn.append(Shape("line", "projection", route, arrives))
    rejected = plane.trials[:-1] if plane.z else plane.trials
    drawn += [Shape("marker", "trial", [point], Phase.SEARCH) for point in rejected]
    markers = (
        ("x*", plane.solution, Phase.SHORTCUT),
        ("z", plane.z, Phase.SEARCH),
        ("x", plane.x, Phase.SHORTCUT),
        ("x+", plane.after, arrives),
    )
    return drawn + [Shape("marker", role, [at], since) for role, at, since in markers if at]


def _hyperplane(plane: Plane) -> list[XY]:
    assert plane.z and plane.normal  # noqa: PT018
    (x, y), (a, b), reach = plane.z, plane.normal, 8 * plane.radius
    return [(x - reach * b, y + reach * a), (x + reach * b, y - reach * a)]


def in_window(plane: Plane, points: list[XY]) -> list[XY]:
    """Coordinates in which the plane's window is the square from -1 to 1."""
    (x0, y0), radius = plane.center, plane.radius or 1.0
    return [((x - x0) / radius, (y - y0) / radius) for x, y in points]


def caption(trace: Trace) -> str:
    """Which plane is shown."""
    return "the plane" if trace.header.n <= 2 else "plane of x, z, F(z)"
