"""Finds the lessons, runs them cell by cell, and writes them as notebooks."""

import io
import sys
from collections.abc import Callable, Iterator
from contextlib import redirect_stdout
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Any

from monoframe.core.errors import InputError
from monoframe.formats.files import write_text

if TYPE_CHECKING:
    from matplotlib.figure import Figure

figure_sink: ContextVar[Callable[["Figure"], object] | None] = ContextVar("sink", default=None)


@dataclass(frozen=True)
class Lesson:
    """One source file in jupytext's percent format, whose second line is its title."""

    number: int
    title: str
    path: Path

    @property
    def solution(self) -> Path:
        return self.path.parent / "solutions" / self.path.name


@dataclass
class Cell:
    """Prose, or code with what it printed and drew."""

    is_code: bool
    source: str
    output: str = ""
    figures: list["Figure"] = field(default_factory=list)


def folder() -> Path:
    """A wheel holds a copy of `tutorials/`; a checkout has the folder itself."""
    packaged = Path(__file__).with_name("lessons")
    return packaged if packaged.is_dir() else Path(__file__).parents[2] / "tutorials"


def lessons() -> list[Lesson]:
    """All lessons, in order."""
    return [
        Lesson(int(path.name[:2]), path.read_text("utf-8").split("\n")[1].partition(". ")[2], path)
        for path in sorted(folder().glob("[0-9][0-9]_*.py"))
    ]


def lesson(number: int) -> Lesson:
    """One lesson, by its number."""
    if not 1 <= number <= len(found := lessons()):
        raise InputError(f"There is no lesson {number}. They run from 1 to {len(found)}.")
    return found[number - 1]


def play(path: Path, variables: dict[str, Any] | None = None) -> Iterator[Cell]:
    """Each cell in turn, after running it. `variables` receives what the cells define."""
    import jupytext

    # A real module, so that dataclasses and pickle can find what the lesson defines.
    name = f"_monoframe_{path.parent.name}_{path.stem}"
    module = sys.modules[name] = ModuleType(name)
    for raw in jupytext.read(path).cells:
        cell = Cell(raw.cell_type == "code", raw.source)
        if cell.is_code:
            token = figure_sink.set(cell.figures.append)
            try:
                with redirect_stdout(io.StringIO()) as printed:
                    exec(compile(cell.source, path, "exec"), vars(module))
            finally:
                figure_sink.reset(token)
            cell.output = printed.getvalue().rstrip()
        yield cell
    if variables is not None:
        variables.update(vars(module))


def export(target: Path, chosen: list[Lesson]) -> list[Path]:
    """Write notebooks, with the solutions in a folder of their own. Never overwrites."""
    import jupytext

    sources = {target / f"{each.path.stem}.ipynb": each.path for each in chosen}
    sources |= {target / "solutions" / f"{each.path.stem}.ipynb": each.solution for each in chosen}
    if existing := next((path for path in sources if path.exists()), None):
        raise InputError(f"{existing} exists, and may hold someone's work. Choose another folder.")
    (target / "solutions").mkdir(parents=True, exist_ok=True)
    kernel = {"display_name": "Python 3", "language": "python", "name": "python3"}
    for path, source in sources.items():
        notebook = jupytext.read(source)
        notebook.metadata = {"kernelspec": kernel}
        write_text(path, jupytext.writes(notebook, "ipynb"))
    return list(sources)
