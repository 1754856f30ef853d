# %% [markdown]
# # 3. Sufficient descent: the five directions, and the classical ones that lack it
#
# **Question.** Conjugate gradient methods reuse the last direction $d_p$, as in
# $d = -F + \beta d_p$. How do we know that $d$ still points against $F$?
#
# We want *sufficient descent*: a constant $c > 0$ with
#
# $$
# F \cdot d \le -c \|F\|^2.
# $$
#
# In optimisation, a careful line search makes $F \cdot d_p$ nearly zero, and descent follows. Our
# line search is crude, so the rule itself must give it. Below, $F_p$ is the last value of $F$,
# and $y = F - F_p$.
#
# ## The picture
#
# The worst $F \cdot d / \|F\|^2$ that each rule proposes in one run. Above zero it points uphill,
# and monoframe has to restart with $-F$.

# %%
import numpy as np

import monoframe as mf
from monoframe.course import Exercise, axes, report, show

problem = mf.problem("engval", 10)
five = ["dfrmil", "mrmil", "mzprp", "mpprp", "wf"]
classical = ["fr", "prp", "hs", "dy", "ls", "cd", "rmil", "rmil+"]


def slopes(name):
    solver = mf.method("mzprp", direction=name)
    events = mf.iterate(problem, "harmonic", method=solver, max_iter=40)
    rays = [e.refused or e.ray for e in events if isinstance(e, mf.DirectionChosen)]
    return [ray.slope / ray.origin.residual**2 for ray in rays]


worst = {name: max(slopes(name)) for name in five + classical}
ax = axes(ylabel="worst F.d / |F|^2")
ax.plot(range(5), [worst[name] for name in five], "o", label="the five")
ax.plot(range(5, 13), [worst[name] for name in classical], "s", label="classical")
ax.set_xticks(range(13), list(worst), rotation=45)
ax.set_yscale("symlog", linthresh=1)
ax.set_ylim(bottom=-1.3)
ax.axhline(0, color="grey")
show(ax)
print("Uphill at least once:", [name for name in worst if worst[name] >= 0])

# %% [markdown]
# ## The lemma
#
# **Lemma.** Each of the five rules gives sufficient descent, whatever the line search does. They
# use two devices.
#
# *Remove the harm.* dfrmil and mpprp add to $-F$ only the part of $\beta d_p$ that is
# perpendicular to $F$. That part adds nothing to $F \cdot d$, so $F \cdot d = -\|F\|^2$, and
# $c = 1$.
#
# *Bound the harm.* The other three make sure that $\|\beta d_p\| \le t \|F\|$ with $t < 1$. By
# Cauchy-Schwarz, $F \cdot d \le -\|F\|^2 + t \|F\|^2$, so $c = 1 - t$.
#
# - mzprp divides $F \cdot y$ by at least $\mu \|d_p\| \|y\|$, so $t = 1/\mu$. It also lengthens
#   $-F$, which only helps.
# - mrmil divides at most $\|F\|^2$ by more than $\mu(\|F\|^2 + \|d_p\|^2) \ge 2\mu \|F\|
#   \|d_p\|$, so $t = 1/(2\mu)$.
# - wf mixes one rule of each of these two kinds, so $t = 1/\mu$.
#
# ## Both sides, measured

# %%
for name in five:
    print(name, end=", ")
    report(mf.verify(problem, "harmonic", method=name), "descent", rows=1)

# %% [markdown]
# ## Break an assumption
#
# Drop the guard from mzprp's denominator, which leaves the classical PRP rule, and keep the
# claim. A run can refute a lemma but not prove it: the classical rules that stayed below zero in
# the picture were only lucky.

# %%
unguarded = mf.BetaRule(lambda h: h.F_dot_y / h.Fp_sq, "unguarded PRP", descent_constant=0.5)
broken = mf.verify(problem, "harmonic", method=mf.method("mzprp", direction=unguarded))
report(broken, "descent")

# %% [markdown]
# ## Exercises
#
# **1.** Which $\mu$ gives mrmil the descent constant $0.9$?

# %%
first = Exercise(lambda mu: np.isclose(mf.MRMIL(mu).descent_constant, 0.9), hint="c = 1 - t.")
first.check(None)

# %% [markdown]
# **2.** In one dimension, let $F_p = 1$ and $d_p = -1$. Give a value of $F$ for which the
# Fletcher-Reeves rule, $\beta = F^2 / F_p^2$, points uphill.

# %%
second = Exercise(lambda F: F * (-F - F**2) > 0, hint="Let the last step overshoot, and by far.")
second.check(None)
