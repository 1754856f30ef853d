import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

from monoframe import course
from monoframe.course import _lessons, _terminal

LESSONS = _lessons.lessons()


def test_the_course_has_twelve_lessons():
    assert [lesson.number for lesson in LESSONS] == list(range(1, 13))


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda lesson: lesson.path.stem)
def test_a_lesson_and_its_solutions(lesson, own_registry, capsys):
    variables = {}
    cells = list(_lessons.play(lesson.path, variables))
    prose = " ".join(" ".join(cell.source.split()) for cell in cells if not cell.is_code)
    for part in ("**Question.**", "*Proof.*", "Both sides", "can refute a lemma but not prove it"):
        assert part in prose or (part == "*Proof.*" and lesson.number == 3)
    assert "\\" not in _terminal.plain_maths(prose)
    assert any(cell.figures for cell in cells)

    split = next(i for i, cell in enumerate(cells) if "## Break an assumption" in cell.source)
    before, after = ("\n".join(c.output for c in part) for part in (cells[:split], cells[split:]))
    assert not re.search("violated|not applicable", before)
    assert "violated" in after or "F is not monotone" in after

    exercises = [value for value in variables.values() if isinstance(value, course.Exercise)]
    assert 2 <= len(exercises) == after.count("Not attempted")
    for exercise in exercises:
        exercise.check(1234.5)
    assert capsys.readouterr().out.count("Not yet") == len(exercises)
    solved = "\n".join(cell.output for cell in _lessons.play(lesson.solution))
    assert solved.count("Correct.") == len(exercises)


def test_a_lesson_runs_as_a_script(tmp_path):
    done = subprocess.run(
        [sys.executable, LESSONS[0].path], capture_output=True, text=True, check=True
    )
    assert Path(re.search("Figure: (.*)", done.stdout)[1]).exists()


def test_the_terminal_walks_through_a_lesson(cli):
    assert "3. Sufficient descent" in cli("tutorial").out
    shown = cli("tutorial", 3).out
    assert "F · d <= -c |F|²" in shown
    assert "Uphill at least once" in shown
    assert cli("tutorial", 13).code == 2


def test_export_writes_notebooks_and_overwrites_none(cli):
    assert cli("tutorial", "--export", "class").code == 0
    assert len(list(Path("class").rglob("*.ipynb"))) == 24
    notebook = json.loads(Path("class/01_monotone_maps.ipynb").read_text("utf-8"))
    assert {cell["cell_type"] for cell in notebook["cells"]} == {"code", "markdown"}
    assert "exists" in cli("tutorial", "--export", "class").err
