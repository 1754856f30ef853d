"""One view of dense matrices, sparse matrices and linear operators."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from monoframe.core.errors import InputError
from monoframe.core.vectors import Vector, dot, norm, real_array

_POWER_STEPS = 8


@dataclass(frozen=True)
class Operator:
    """Products with A and with its transpose. `matrix` is A itself, where its columns exist."""

    shape: tuple[int, int]
    matvec: Callable[[Vector], Vector]
    rmatvec: Callable[[Vector], Vector]
    matrix: Any = None

    def norm_squared(self, steps: int = _POWER_STEPS) -> float:
        """An estimate of |A|₂², by power iteration.

        It errs low, but the equation stays monotone down to half of the true value.
        """
        v, estimate = np.random.default_rng(0).standard_normal(self.shape[1]), 0.0
        for _ in range(steps):
            v = self.rmatvec(self.matvec(v / norm(v)))
            previous, estimate = estimate, norm(v)
            if not math.isfinite(estimate):
                raise InputError("A gives values that are not finite. Check it, or scale it down.")
            if estimate <= (1 + 1e-6) * previous:
                break
        return estimate or 1.0

    def unit_columns(self, chosen: Any) -> tuple["Operator", Vector]:
        """The chosen columns of the matrix, scaled to length one, and their former lengths."""
        if isinstance(self.matrix, np.ndarray):
            by_column = self.matrix.flags.f_contiguous
            part = self.matrix[:, chosen] if by_column else self.matrix.take(chosen, axis=1)
            lengths = np.sqrt(np.einsum("ij,ij->j", part, part))
        else:
            part = self.matrix[:, chosen]
            lengths = np.sqrt(np.asarray(part.multiply(part).sum(axis=0)).reshape(-1))
        lengths[lengths == 0] = 1.0
        inner = _of_matrix(part)
        scaled = Operator(
            inner.shape, lambda x: inner.matvec(x / lengths), lambda r: inner.rmatvec(r) / lengths
        )
        return scaled, lengths


def _of_matrix(matrix: Any) -> Operator:
    return Operator(matrix.shape, matrix.dot, matrix.T.dot, matrix)


def as_operator(A: Any) -> Operator:
    """A dense array, a SciPy sparse matrix, or anything with `shape`, `matvec` and `rmatvec`."""
    if hasattr(A, "matvec"):
        return _checked_operator(A)
    if hasattr(A, "tocsc"):
        if A.ndim != 2 or 0 in A.shape:
            raise InputError(f"A must be a matrix, but its shape is {A.shape}.")
        matrix = A.tocsc()
        if matrix.nnz:
            real_array("A", matrix.data)
        return _of_matrix(matrix.astype(np.float64, copy=False))
    # A float64 array is not copied. Its first product shows whether it is finite.
    ready = type(A) is np.ndarray and A.dtype == np.float64 and A.size and A.flags.forc
    matrix = A if ready else real_array("A", A)
    if matrix.ndim != 2:
        raise InputError(f"A must be a matrix, but its shape is {matrix.shape}.")
    return _of_matrix(matrix)


def _checked_operator(A: Any) -> Operator:
    m, n = (int(size) for size in A.shape)

    def wrapped(name: str, size: int) -> Callable[[Vector], Vector]:
        def product(v: Vector) -> Vector:
            value = np.asarray(getattr(A, name)(v.copy()))
            if value.size != size or value.dtype.kind not in "biuf":
                found = f"{value.size} values of type {value.dtype}"
                raise InputError(f"A.{name} must give {size} real numbers, but gave {found}.")
            return value.astype(np.float64).reshape(-1)

        return product

    operator = Operator((m, n), wrapped("matvec", m), wrapped("rmatvec", n))
    rng = np.random.default_rng(0)
    x, y = rng.standard_normal(n), rng.standard_normal(m)
    try:
        forward, backward = operator.matvec(x), operator.rmatvec(y)
    except (NotImplementedError, AttributeError) as error:
        raise InputError("A needs an rmatvec that applies its transpose.") from error
    left, right = dot(forward, y), dot(x, backward)
    if not math.isfinite(left - right):
        raise InputError("A gives values that are not finite.")
    # Each side is about as large as these norms. The margin allows for single precision.
    if abs(left - right) > 1e-4 * (norm(forward) + norm(backward)):
        raise InputError(
            f"A.rmatvec is not the adjoint of A.matvec: for random x and y, (Ax).y = {left:.6g} "
            f"but x.(A'y) = {right:.6g}."
        )
    return operator
