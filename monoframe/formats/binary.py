"""NumPy, MATLAB and Matrix Market files. Sizes are checked first, and nothing is unpickled."""

import math
import os
import zipfile
from collections.abc import Callable, Collection
from pathlib import Path
from typing import IO, Any

import numpy as np

from monoframe.core.errors import InputError, unknown_name

# What a solver needs for each row and column of a sparse matrix, however few entries it has.
_BYTES_PER_DIMENSION = 400
_Choose = Callable[[Collection[str]], str]


def _require_room(
    path: Path, shape: tuple[int, ...], needed: float, available: float = math.inf
) -> None:
    try:
        memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    except (AttributeError, ValueError):
        memory = 2**36
    if needed > min(available, memory) or min(shape, default=0) < 0:
        limit = "the file holds" if needed > available else "this machine's memory can hold"
        raise InputError(f"{path} declares the size {shape}, which is more than {limit}.")


def _npy(path: Path, file: IO[bytes], size: int) -> Any:
    formats = np.lib.format
    old = formats.read_magic(file) == (1, 0)
    shape, _, dtype = (formats.read_array_header_1_0 if old else formats.read_array_header_2_0)(
        file
    )
    if dtype.hasobject:
        raise InputError(f"{path} holds pickled objects, which could run code. Save plain numbers.")
    _require_room(path, shape, math.prod(shape) * dtype.itemsize, size)
    file.seek(0)
    return formats.read_array(file, allow_pickle=False)


def read_npy(path: Path, choose: _Choose) -> Any:
    with path.open("rb") as file:
        return _npy(path, file, path.stat().st_size)


def read_npz(path: Path, choose: _Choose) -> Any:
    with zipfile.ZipFile(path) as archive:
        members = {info.filename.removesuffix(".npy"): info for info in archive.infolist()}

        def member(name: str) -> Any:
            with archive.open(members[name]) as file:
                return _npy(path, file, members[name].file_size)

        if not {"format", "shape", "data"} <= members.keys():
            return member(choose(members))
        shape = tuple({name: member(name) for name in members}["shape"].tolist())
    from scipy.sparse import load_npz

    _require_room(path, shape, _BYTES_PER_DIMENSION * sum(shape))
    return _checked_sparse(load_npz(path))


def read_mat(path: Path, choose: _Choose) -> Any:
    from scipy.io import loadmat, whosmat

    try:
        variables = {name: (shape, kind) for name, shape, kind in whosmat(path)}
    except NotImplementedError:
        raise InputError(f"{path} is a version 7.3 file. In MATLAB, save it with -v7.") from None
    name = choose(variables)
    shape, kind = variables[name]
    if kind == "sparse":
        _require_room(path, shape, _BYTES_PER_DIMENSION * sum(shape))
    else:  # an entry takes a byte at least, and deflate packs at most 1032 bytes into one
        _require_room(path, shape, 8 * math.prod(shape), 8 * 1032 * path.stat().st_size)
    return _checked_sparse(loadmat(path, variable_names=[name], spmatrix=False)[name])


def read_mtx(path: Path, choose: _Choose) -> Any:
    import io

    from scipy.io import mminfo, mmread

    from monoframe.formats.files import read_text

    content = (read_text(path).strip() + "\n").encode()
    rows, columns, entries, storage, _, _ = mminfo(io.BytesIO(content))
    # Each stored entry takes two characters, and symmetry may leave half of them out.
    declared = max(entries, rows * columns * (storage == "array"))
    _require_room(path, (rows, columns), declared, len(content))
    _require_room(path, (rows, columns), _BYTES_PER_DIMENSION * (rows + columns))
    return mmread(io.BytesIO(content), spmatrix=False)


def _checked_sparse(matrix: Any) -> Any:
    """SciPy trusts the indices of a compressed matrix, and would read outside its arrays."""
    if hasattr(matrix, "check_format"):
        matrix.check_format(full_check=True)
    return matrix


def chooser(path: Path, wanted: str | None, usual: tuple[str, ...]) -> _Choose:
    """Picks the named variable, or the only one, or one with a usual name."""

    def choose(names: Collection[str]) -> str:
        if wanted is not None and wanted not in names:
            raise unknown_name(f"variable in {path}", wanted, names)
        found = (
            [wanted] if wanted else [*names] * (len(names) == 1) + [n for n in usual if n in names]
        )
        if not found:
            listed = ", ".join(names) or "nothing"
            raise InputError(f"{path} holds {listed}. Name the variable, as in {path}:NAME.")
        return found[0]

    return choose


READERS = {".npy": read_npy, ".npz": read_npz, ".mat": read_mat, ".mtx": read_mtx, ".mm": read_mtx}
