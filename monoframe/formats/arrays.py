"""Arrays in users' files."""

from pathlib import Path

import numpy as np

from monoframe.core.vectors import Vector
from monoframe.formats.files import PathLike, check_target, writing

OUTPUT_SUFFIXES = (".csv", ".tsv", ".txt", ".npy")


def write_array(path: PathLike, array: Vector) -> None:
    """Write .npy, or text with one entry to a line and all its digits."""
    with writing(check_target(path, OUTPUT_SUFFIXES)) as partial, partial.open("wb") as file:
        if Path(path).suffix.lower() == ".npy":
            np.save(file, array)
        else:
            file.writelines(f"{value!r}\n".encode() for value in array.reshape(-1).tolist())
