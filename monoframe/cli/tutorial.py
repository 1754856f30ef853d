"""`monoframe tutorial`."""

import sys
import tempfile
from pathlib import Path
from typing import Annotated

import typer
from rich.console import Group

from monoframe.cli.options import with_shared_options
from monoframe.cli.playback import read_key
from monoframe.core.errors import InputError
from monoframe.course import _lessons, _terminal
from monoframe.views.text import console


@with_shared_options
def command(
    number: Annotated[int | None, typer.Argument(metavar="LESSON", help="Its number.")] = None,
    solution: Annotated[
        bool, typer.Option("--solution", help="Show its worked solutions.")
    ] = False,
    export: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write notebooks for a class.")
    ] = None,
) -> None:
    """List the lessons, walk through one, or export them as notebooks."""
    chosen = _lessons.lessons() if number is None else [_lessons.lesson(number)]
    if export:
        print(f"Wrote {len(_lessons.export(export, chosen))} notebooks to {export}.")
    elif number is not None:
        _walk_through(chosen[0].solution if solution else chosen[0].path)
    elif solution:
        raise InputError("--solution needs a lesson, as in `monoframe tutorial 3 --solution`.")
    else:
        for lesson in chosen:
            print(f"{lesson.number:>2}. {lesson.title}")
        print("\nStart with `monoframe tutorial 1`, or get notebooks with --export DIR.")


def _walk_through(path: Path) -> None:
    screen, pictures = console(), Path(tempfile.mkdtemp(prefix="monoframe-lesson-"))
    for index, cell in enumerate(_lessons.play(path)):
        if index and not cell.is_code and screen.is_terminal and sys.stdin.isatty():
            screen.print("any key: go on   q: quit", style="reverse", end="\r")
            key = read_key()
            screen.print(" " * 24, end="\r")
            if key == "q":
                return
        screen.print(Group(*_terminal.render(cell, screen, pictures), ""))
