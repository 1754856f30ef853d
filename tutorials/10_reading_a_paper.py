# %% [markdown]
# # 10. Reading a paper critically
#
# **Question.** A paper prints an algorithm and a table. Did that algorithm produce that table?
#
# Small differences between the two are common, and need not harm a paper's conclusions. But we
# can only build on a result once we know which version it belongs to. We take fang2022, and the
# method wf.
#
# ## The lemma
#
# First we must know how the paper counts.
#
# **Lemma.** Let a run make $K$ line searches with $T$ trial points in all, and never shorten a
# step. Let $Z$ be 1 if it stops at a trial point, and otherwise 0. Then it calls $F$ exactly
# $1 + T + K - Z$ times.
#
# *Proof.* There is one call at the start, and one for each trial. Each search is followed by one
# call at the new iterate, except for a last one that ends the run.
#
# ## Both sides, measured

# %%
import numpy as np

import monoframe as mf
from monoframe.course import Exercise, axes, report, show

rows = mf.reproduce("fang2022", methods=["wf"])
row, starts = rows[0], {"t1": 0.5, "t2": 1, "t3": 1.5, "t4": 2, "t5": "half", "t6": "up"}


def rerun(row, solver):
    events = list(
        mf.iterate(mf.problem(f"fang2022-{row.problem}", row.n), starts[row.start], method=solver)
    )
    trials = sum(isinstance(event, mf.TrialTested) for event in events)
    return events[-1].result, trials


result, T = rerun(row, "wf")
print(f"calls: {result.nfev} = 1 + {T} + {result.nit} - 0")
print(f"the table says {row.published_evaluations}, and T + 1 = {T + 1}")

# %% [markdown]
# So the table leaves out the calls at the new iterates. Of our five papers, only xia2024 counts
# every call, and counts from different papers cannot be compared as they stand.
#
# ## The picture
#
# The text of fang2022 stops at a trial point that solves the problem, and builds its rule from
# the trial step $\alpha d_p$. We run it as printed, and with those two choices changed.

# %%
versions = {
    "as printed": mf.method("wf", stop_at_trial=True, displacement="u"),
    "no stop at z, and the step actually taken": mf.method("wf"),
}
published = np.array([row.published_iterations for row in rows])
ax = axes(xlabel="row of the table", ylabel="our iterations minus the table's")
for (label, solver), marker in zip(versions.items(), "x.", strict=True):
    ours = np.array([rerun(row, solver)[0].nit for row in rows])
    ax.plot(ours - published, marker, label=label)
    print(f"{label}: {np.sum(ours == published)} of {len(rows)} iteration counts agree")
show(ax)

# %% [markdown]
# ## Break an assumption
#
# Next, ask whether the experiments meet the theorem's assumptions. Problem 9 of fang2025, as
# printed, is not monotone. A run can refute a lemma but not prove it; here it refutes the
# assumption, and leaves the theorem untouched.

# %%
broken = mf.verify(mf.problem("fang2025-9", 20), 0.1, max_iter=5)
print(broken.probe.message)
report(broken, "separation", rows=1)

# %% [markdown]
# ## Exercises
#
# **1.** A table in fang2025's style, where evaluations are $T + 1$, lists 18 iterations and 53
# evaluations. The run stopped at a trial point. How often did it call $F$?

# %%
true_run = mf.solve(mf.problem("fang2025-1", 50_000), 10, method="dfrmil", project_start=False)
first = Exercise(lambda calls: calls == true_run.nfev, hint="Use the lemma, with Z = 1.")
first.check(None)

# %% [markdown]
# **2.** Lemma 3.2 of fang2025 uses $\|x_1 - x_0\| \le \gamma \alpha \|d_0\|$. Give a constant
# start for `exponential` on $x \ge 0$ that makes this false, if the start is not projected.


# %%
def moves_too_far(x0):
    problem = mf.problem("exponential", 5)
    frame = mf.trace(problem, x0, project_start=False, max_iter=1).frames[0]
    return frame.crossing.moved > 1.001 * 1.2 * frame.search.trials[-1].alpha * frame.search.length


second = Exercise(moves_too_far, hint="Which assumption of lesson 4 involves the set?")
second.check(None)
