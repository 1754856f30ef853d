"""`monoframe trace`."""

from contextlib import ExitStack
from pathlib import Path
from typing import Annotated

import typer

from monoframe.cli.options import MethodOptions, ProblemOptions, with_shared_options
from monoframe.cli.playback import Playback
from monoframe.formats.files import check_target
from monoframe.formats.recording import Recorder
from monoframe.tracing.race import Race
from monoframe.verification import PAPER_METHOD

DEMONSTRATION = "spiral"


@with_shared_options
def command(
    task: ProblemOptions,
    how: MethodOptions,
    playback: Playback,
    record: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Save the run for `monoframe replay`.")
    ] = None,
) -> None:
    """Watch a run, with both sides of every lemma measured.

    With no problem, this runs a demonstration. The method is dfrmil unless you name one, and
    several race side by side. Piped, it prints plain lines at full speed.
    """
    if record:
        check_target(record)
    problem, x0, options = task.resolve(DEMONSTRATION)
    race = Race(problem, x0, how.several(PAPER_METHOD), options)
    recorder = Recorder(race.traces)
    with ExitStack() as stack:
        log = stack.enter_context(record.open("w", encoding="utf-8")) if record else None

        def extend() -> None:
            race.advance()
            if log:
                log.writelines(recorder.new_lines())
                log.flush()

        extend()
        playback.show(race.traces, extend)
    raise typer.Exit(0 if all(trace.success for trace in race.traces) else 1)
