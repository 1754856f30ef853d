"""The report of `monoframe verify`."""

from rich import box
from rich.console import Group, RenderableType
from rich.table import Table
from rich.text import Text

from monoframe.lemmas.check import Finding, Verdict
from monoframe.verification import Verification
from monoframe.views.text import number

_STYLES = {Verdict.HOLDS: "green", Verdict.VIOLATED: "bold red", Verdict.NOT_APPLICABLE: "yellow"}


def report(verification: Verification) -> RenderableType:
    """Each lemma's statement, source, worst margin and verdict, then the probe."""
    table = Table("lemma", "statement, source and evidence", "margin", "verdict")
    table.box, table.show_edge, table.pad_edge = box.SIMPLE_HEAD, False, False
    for finding in verification.findings.values():
        table.add_row(
            Text(finding.name, "bold"),
            _evidence(finding),
            number(finding.worst.margin if finding.worst else None, 2),
            Text(finding.verdict.value, _STYLES[finding.verdict]),
        )
    legend = "The margin is the least (right - left) / max(|left|, |right|); 0 is equality."
    return Group(table, Text(""), Text(legend, "dim"), Text(verification.probe.message))


def _evidence(finding: Finding) -> Text:
    lines = [Text(finding.statement), Text(finding.source, "dim")]
    if worst := finding.worst:
        sides = f"{number(worst.left, 4)} {'<=' if worst.holds else '>'} {number(worst.right, 4)}"
        estimated = "".join(f"; {name} is an estimate" for name in finding.estimates)
        lines.append(Text(f"worst of {finding.checked}, at k = {worst.k}: {sides}{estimated}"))
    if finding.reason:
        lines.append(Text(finding.reason, _STYLES[finding.verdict]))
    return Text("\n").join(lines)
