# %% [markdown]
# # 12. Faster without losing the proof: the safeguard in `auto`
#
# **Question.** A hyperplane step costs at least two calls of $F$, and is cautious. A bold step
# $x - \lambda F$, with $\lambda$ guessed from the last step, costs one and is often far better,
# but has no guarantee. Can we have both?
#
# `auto` tries a bold step, and keeps it only if its residual stays under a bound. Otherwise it
# takes a hyperplane step. This is monoframe's own method, and none of the papers'.
#
# ## The picture

# %%
import numpy as np

import monoframe as mf
from monoframe.course import Exercise, axes, report, show

problem = mf.problem("engval", 100)
trace = mf.trace(problem, 10, method="auto")
tried = [frame.shortcut for frame in trace.frames]

ax = axes(xlabel="iteration", yscale="log")
ax.plot([step.bound for step in tried], "--", label="the safeguard")
ax.plot([step.residual for step in tried], ".-", label="|F| after the bold step")
show(ax)
print("Calls of F:", {name: mf.solve(problem, 10, method=name).nfev for name in ("auto", "dfrmil")})

# %% [markdown]
# ## The lemma
#
# Keep a *record* $R$, and replace it whenever a residual is at most $0.9 R$. Let $j$ count the
# bold steps kept since a bold step last set the record. With a constant $E$, a bold step is kept
# only if
#
# $$
# \|F\| \le E R / (1 + j / 10)^2.
# $$
#
# **Lemma.** Whatever the bold steps are, $\liminf \|F(x_k)\| = 0$ under the assumptions of lesson
# 8.
#
# *Proof.* If only finitely many bold steps are kept, the run is in the end the plain method, and
# lesson 8 applies. So let infinitely many be kept. If the record changed only finitely often, $j$
# would grow without limit. The bound would then fall below $0.9 R$, and the next step kept would
# set a record after all. So the record changes infinitely often. It falls by a tenth each time,
# and so tends to zero.
#
# We do lose something. Bold steps need not approach the solution, so Fejér monotonicity covers
# the hyperplane steps only. `auto` also rejects a step above ten times the largest of the last
# ten residuals; a stricter test cannot harm the proof.
#
# ## Both sides, measured
#
# With a very small $E$, both kinds of step occur, and the checks say which they cover.

# %%
strict = mf.method("auto", envelope=0.7)
for frame in mf.trace(problem, 10, method=strict).frames[:6]:
    step = frame.shortcut
    print(f"k = {frame.k}   {step.residual:.3g} against {step.bound:.3g}   kept: {step.accepted}")
report(mf.verify(problem, 10, method=strict), "fejer", "convergence", rows=1)

# %% [markdown]
# ## Break an assumption
#
# Keep every bold step, with $\lambda$ as the ratio of the last change in $x$ to that in $F$. On
# the rotation that ratio is always 1, and lesson 1 tells the rest. A run can refute a lemma but
# not prove it.


# %%
class Reckless(mf.Solver):
    def step(self, run, current):
        memory = run.memory(self, dict)
        last, memory["last"] = memory.get("last"), current
        scale = mf.norm(current.x - last.x) / mf.norm(current.fun - last.fun) if last else 1.0
        return run.evaluate(run.project(current.x - scale * current.fun))


rotation = mf.problem("rotation")
report(mf.verify(rotation, method=Reckless()), "convergence")
print("auto solves it in", mf.solve(rotation).nfev, "calls")

# %% [markdown]
# ## Exercises
#
# **1.** With $E = 1000$, what is the least $j$ at which the bound is at most $0.9 R$?


# %%
def is_tight(j):
    return 1000 / (1 + j / 10) ** 2 <= 0.9


first = Exercise(lambda j: is_tight(j) and not is_tight(j - 1), hint="Solve, and round up.")
first.check(None)

# %% [markdown]
# **2.** Why not simply keep every step that lowers the residual? Give a function of $k$ whose
# values fall at every step, and yet do not tend to zero.


# %%
def falls_in_vain(residual):
    values = np.array([residual(k) for k in [*range(1, 20), 10**6]])
    return np.all(np.diff(values) < 0) and values[-1] > values[0] / 100


second = Exercise(falls_in_vain, hint="Let the improvements have a finite sum.")
second.check(None)
