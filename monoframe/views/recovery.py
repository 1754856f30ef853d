"""A recovery, in the terminal and as the papers' figures."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

import numpy as np
from rich.console import Group, RenderableType
from rich.text import Text

from monoframe.core.vectors import Vector
from monoframe.sensing.recovery import Snapshot
from monoframe.sensing.signals import Signal
from monoframe.views import chart
from monoframe.views.plotting import PALETTE, axes_or_new, new_figure
from monoframe.views.text import console, number

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from rich.status import Status


class Course:
    """A callback for `recover` that keeps each iteration's numbers, but not its vectors."""

    def __init__(self, truth: Signal | None = None, status: "Status | None" = None) -> None:
        self._truth, self._status = truth, status
        self.rows: list[tuple[float, float, float, float]] = []

    def __call__(self, now: Snapshot) -> None:
        mse = self._truth.mse(now.x) if self._truth else np.nan
        self.rows.append((now.nit, now.seconds, now.objective, mse))
        if self._status:
            self._status.update(
                f"iteration {now.nit}: tau {number(now.tau)}, gap {number(now.gap)}"
            )


@contextmanager
def watched(truth: Signal | None = None) -> Iterator[Course]:
    """A `Course` that shows its progress on standard error, if that is a terminal."""
    with console(stderr=True).status("starting", spinner="line") as status:
        yield Course(truth, status)


def _envelope(values: Vector, columns: int) -> tuple[Vector, Vector]:
    """A line from zero to the extremes of each stretch, so that no spike is thinned away."""
    starts = np.unique(np.linspace(0, values.size, columns, endpoint=False).astype(int))
    high, low = np.maximum.reduceat(values, starts), np.minimum.reduceat(values, starts)
    return np.repeat(starts, 4).astype(float), np.c_[0 * high, high, low, 0 * low].reshape(-1)


def stacked_signals(signals: Mapping[str, Vector], width: int, ascii_only: bool) -> RenderableType:
    """Each vector as a low chart under its title."""
    parts: list[RenderableType] = []
    for name, values in signals.items():
        top = float(np.abs(values).max()) or 1.0
        ticks = {top: number(top, 2), 0.0: "0", -top: number(-top, 2)}
        series = [_envelope(values, 2 * width)]
        drawn = chart.line_chart(series, (width, 8), ascii_only, (-1.05 * top, 1.05 * top), ticks)
        parts += [Text(name, "bold"), drawn]
    return Group(*parts)


def plot_recovery(signals: Mapping[str, Vector], course: Course) -> "Figure":
    """The stacked signals; the MSE, if known, and the objective against iterations and time."""
    figure = new_figure(13, 6.5)
    left, right = figure.subfigures(1, 2, squeeze=False)[0]
    stack = left.subplots(len(signals), squeeze=False)[:, 0]
    for ax, (name, values) in zip(stack, signals.items(), strict=True):
        axes_or_new(ax).plot(*_envelope(values, 2000), color=PALETTE[0], linewidth=0.7)
        ax.set_title(name, fontsize="medium")
    nit, seconds, objective, mse = np.array(course.rows).reshape(-1, 4).T
    curves = {"MSE": mse} if np.isfinite(mse).any() else {}
    curves["objective"] = objective
    grid = right.subplots(len(curves), 2, squeeze=False)
    for row, (name, values) in zip(grid, curves.items(), strict=True):
        for ax, (label, xs) in zip(row, (("iteration", nit), ("seconds", seconds)), strict=True):
            axes_or_new(ax).semilogy(xs, values, color=PALETTE[1])
            ax.set(xlabel=label, ylabel=name)
    return figure


def plot_images(images: Sequence[tuple[str, Vector]]) -> "Figure":
    """Images side by side."""
    figure = new_figure(4.2 * len(images), 5)
    for ax, (name, pixels) in zip(figure.subplots(1, len(images)), images, strict=True):
        ax.imshow(np.clip(pixels, 0, 1), cmap="gray", vmin=0, vmax=1)
        ax.set_title(name)
        ax.set_axis_off()
    return figure
