"""How a run ended."""

import html
from dataclasses import dataclass, field
from enum import Enum

import numpy as np

from monoframe.core.vectors import Vector


class Status(Enum):
    """Why a run ended. Only `CONVERGED` is a success."""

    CONVERGED = "converged"
    MAX_ITERATIONS = "max_iterations"
    MAX_EVALUATIONS = "max_evaluations"
    MAX_TIME = "max_time"
    STOPPED = "stopped"
    STALLED = "stalled"
    LINE_SEARCH_FAILED = "line_search_failed"
    NOT_FINITE_AT_START = "not_finite_at_start"
    NOT_FINITE = "not_finite"


_MESSAGES = {
    Status.CONVERGED: "Converged: x is in the set and |F(x)| <= tol.",
    Status.MAX_ITERATIONS: "The iteration limit was reached. If |F| was still falling, raise it; "
    "if not, check that F is monotone and has a root in the set.",
    Status.MAX_EVALUATIONS: "The evaluation limit was reached. Raise it, or start again from x.",
    Status.MAX_TIME: "The time limit was reached. Raise it, or start again from x.",
    Status.STOPPED: "Stopped on request. Start again from x to go on.",
    Status.STALLED: "The iterates stopped moving. If |F| is near rounding, raise tol; "
    "if not, check that F is monotone and has a root in the set.",
    Status.LINE_SEARCH_FAILED: "The line search found no acceptable step. "
    "Check that F is continuous and finite around x.",
    Status.NOT_FINITE_AT_START: "F is NaN, infinite or too large to square at the start. "
    "Choose an x0 inside the domain of F, or scale F down.",
    Status.NOT_FINITE: "F is not finite at the next iterate, however short the step. "
    "Give a set that keeps x inside the domain of F, and check that F is monotone.",
}


@dataclass(frozen=True, eq=False)
class Result:
    """The answer, with SciPy's field names.

    Attributes:
        x: The solution, or else the last good iterate, in the shape of x0.
        fun: F(x).
        status: Why the run ended.
        nit: Completed iterations.
        nfev: Every call of F.
        residuals: |F(x_k)| for k = 0, ..., nit.
    """

    x: Vector
    fun: Vector
    status: Status
    nit: int
    nfev: int
    residuals: Vector = field(repr=False)

    @property
    def success(self) -> bool:
        """Whether x is in the set and |F(x)| <= tol."""
        return self.status is Status.CONVERGED

    @property
    def message(self) -> str:
        """The status as a sentence, with a remedy."""
        return _MESSAGES[self.status]

    @property
    def residual(self) -> float:
        """|F(x)|."""
        return float(self.residuals[-1])

    def _rows(self) -> dict[str, str]:
        return {
            "message": self.message,
            "success": str(self.success),
            "status": self.status.name,
            "x": np.array2string(self.x, precision=6, threshold=8, edgeitems=3),
            "residual": f"{self.residual:.3g}",
            "nit": str(self.nit),
            "nfev": str(self.nfev),
        }

    def __repr__(self) -> str:
        return "\n".join(f"{name:>8}: {value}" for name, value in self._rows().items())

    def _repr_html_(self) -> str:
        cells = "".join(
            f'<tr><th>{name}</th><td style="text-align:left">{html.escape(value)}</td></tr>'
            for name, value in self._rows().items()
        )
        return f"<table>{cells}<tr><th>log |F|</th><td>{self._sparkline()}</td></tr></table>"

    def _sparkline(self) -> str:
        logs = np.log10(self.residuals[(self.residuals > 0) & np.isfinite(self.residuals)])
        if logs.size < 2:
            return ""
        logs = logs[:: -(-logs.size // 300)]
        heights = 2 + 56 * (logs.max() - logs) / (np.ptp(logs) or 1)
        places = zip(np.linspace(2, 298, logs.size), heights, strict=True)
        points = " ".join(f"{x:.0f},{y:.1f}" for x, y in places)
        line = f'<polyline points="{points}" fill="none" stroke="#0072b2" stroke-width="2"/>'
        return f'<svg width="300" height="60" style="float:left">{line}</svg>'
