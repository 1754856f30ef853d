"""Every row of every table, with the totals that the docs give."""

from collections import Counter

import monoframe as mf
from monoframe.experiments.papers import PAPERS

OURS = {"dfrmil", "mrmil", "mzprp", "mpprp-m", "mpprp-w", "wf"}

if __name__ == "__main__":
    totals = Counter()
    for paper in PAPERS:
        rows = [row for row in mf.reproduce(paper, full=True, jobs=2) if row.status != "not_run"]
        for method in dict.fromkeys(row.method for row in rows):
            run = [row for row in rows if row.method == method]
            checked = [row.matches for row in run if row.checked == "yes"]
            matched = sum(row.matches for row in run)
            print(f"{paper} {method}: {matched} of {len(run)} match;", end=" ")
            print(f"of the checked rows, {sum(checked)} of {len(checked)}")
            for note, count in Counter(row.note for row in run if not row.matches).items():
                problems = sorted({row.problem for row in run if row.note == note})
                print(f"    {count} in problems {problems}: {note}", flush=True)
            totals.update(("five methods" if method in OURS else "rivals", m) for m in checked)
    for group in ("five methods", "rivals"):
        print(f"{group}: {totals[group, True]} checked rows match, {totals[group, False]} do not")
