"""Line charts in the terminal, by uniplot."""

import math
import os
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from rich.text import Text

SERIES_COLOURS = ("cyan", "yellow", "magenta", "green", "red", "blue")
_ASCII = str.maketrans("┌┐└┘─│┼", "++++-|+")
_ASCII_MARKS = "*ox+#@"
_LABEL_WIDTH = 8


def series_label(index: int, name: str, ascii_only: bool) -> Text:
    """A series' name in its colour, with its mark where the chart uses marks."""
    mark = f"{_ASCII_MARKS[index % 6]} " if ascii_only or os.environ.get("NO_COLOR") else ""
    return Text(mark + name, style=f"bold {SERIES_COLOURS[index % 6]}")


def line_chart(
    series: Sequence[tuple[ArrayLike, ArrayLike]],
    size: tuple[int, int],
    ascii_only: bool,
    **options: Any,
) -> Text:
    """Curves of (x, y), within `size` columns and rows, frame and labels included."""
    from uniplot import plot_to_string

    curves = []
    for x, y in series:
        xs, ys = np.asarray(x, dtype=float), np.asarray(y, dtype=float)
        drawable = np.isfinite(xs) & np.isfinite(ys)  # uniplot fails on infinity
        curves.append((xs[drawable], ys[drawable]))
    if not any(xs.size for xs, _ in curves):
        return Text("Nothing finite to draw.", style="dim")
    marks = ascii_only or (len(curves) > 1 and bool(os.environ.get("NO_COLOR")))
    kept = [index for index, (xs, _) in enumerate(curves) if xs.size]
    drawn = plot_to_string(
        xs=[curves[index][0] for index in kept],
        ys=[curves[index][1] for index in kept],
        **{"lines": True, "x_gridlines": [], "y_gridlines": [], **options},
        width=max(size[0] - _LABEL_WIDTH - 2, 8),
        height=max(size[1] - 3, 2),
        color=[SERIES_COLOURS[index % 6] for index in kept],
        character_set="ascii" if marks else "braille",
        force_ascii_characters=[_ASCII_MARKS[index % 6] for index in kept],
    )
    return Text.from_ansi(
        drawn.translate(_ASCII) if ascii_only else drawn, no_wrap=True, overflow="crop"
    )


def residual_chart(
    histories: Sequence[Sequence[float]], tol: float, size: tuple[int, int], ascii_only: bool
) -> Text:
    """log10 |F| against the iteration, with a line at the tolerance."""
    floor = math.log10(max(tol, 1e-300)) if math.isfinite(tol) else 0.0
    series = []
    for history in histories:
        # An exact zero has no logarithm, so it is drawn at the foot of the chart.
        logs = np.maximum(np.log10(np.maximum(history, 1e-320)), floor - 1)
        shown = np.unique(np.linspace(0, logs.size - 1, 300).astype(int))
        series.append((shown, logs[shown]))
    top = max((y for _, ys in series for y in ys if math.isfinite(y)), default=0.0)
    longest = max(len(history) for history in histories)
    return line_chart(
        series,
        size,
        ascii_only,
        x_min=0,
        x_max=max(10, 1.02 * longest),
        y_min=floor - 1.2,
        y_max=max(top, floor) + 0.5,
        y_gridlines=[floor],
    )
