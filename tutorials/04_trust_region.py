# %% [markdown]
# # 4. The trust-region bound
#
# **Question.** Descent keeps $d$ from being too short. What keeps it from being huge, and so
# almost perpendicular to $F$?
#
# ## The picture
#
# The ratio $\|d\| / \|F\|$ along a run of mrmil, between the two bounds that we are about to
# prove.

# %%
import numpy as np

import monoframe as mf
from monoframe.course import Exercise, axes, report, show

problem = mf.problem("tridiagonal-linear", 10)
mu = mf.MRMIL().mu
frames = mf.trace(problem, method="mrmil").frames
ratios = [frame.search.length / frame.search.residual for frame in frames]

ax = axes(xlabel="iteration", ylabel="|d| / |F|")
ax.plot(ratios, ".-", label="measured")
for bound, label in ((1 + 1 / (2 * mu), "upper bound"), (1 - 1 / (2 * mu), "lower bound")):
    ax.plot(np.full(len(ratios), bound), "--", label=label)
show(ax)

# %% [markdown]
# ## The lemma
#
# **Lemma.** A direction with descent constant $c$ has $\|d\| \ge c \|F\|$. Each of the five also
# has $\|d\| \le B \|F\|$, for a $B$ of its own.
#
# *Proof.* By descent and Cauchy-Schwarz, $c \|F\|^2 \le -F \cdot d \le \|F\| \|d\|$. That is the
# lower bound.
#
# For mrmil and wf, lesson 3 showed $\|\beta d_p\| \le t \|F\|$, so the triangle inequality gives
# $B = 1 + t$. Nothing about $F$ is needed.
#
# For dfrmil, $\|\beta d_p\| \le \|F\| \|y\| / \|d_p\|$, so we must bound $y$. Let $F$ be
# Lipschitz with constant $L$. The last step started in the set, so by lesson 2 it moved $x$ by at
# most $\gamma \alpha \|d_p\|$. Hence $\|y\| \le \gamma L \alpha_0 \|d_p\|$, where $\alpha_0$ is
# the first step size tried. The paper's $B = 1 + 2 \gamma L \alpha_0$ follows, with room to
# spare. The bound for mzprp goes the same way.
#
# For mpprp there is no constant $B$, only $1 + 2 \|y\| \|d_p\| / \|F_p\|^2$. Lesson 7 shows that
# the steps vanish, and so $y \to 0$. Then $d$ stays bounded as long as $\|F\|$ stays away from
# zero, which is all that lesson 8 needs.
#
# ## Both sides, measured
#
# `B` is the bound from this iteration's $y$, and `B(L)` the one from the Lipschitz constant.

# %%
for name in ("mrmil", "dfrmil"):
    print(name, end=", ")
    report(mf.verify(problem, method=name), "trust region")

# %% [markdown]
# ## Break an assumption
#
# Without the guard in its denominator, mrmil is the plain RMIL rule. Let it claim mrmil's bound.
# A run can refute a lemma but not prove it.

# %%
unguarded = mf.BetaRule(lambda h: h.F_dot_y / h.dp_sq, "RMIL", norm_constant=1 + 1 / (2 * mu))
steep = mf.problem("valley")
broken = mf.verify(steep, method=mf.method("mzprp", direction=unguarded))
report(broken, "trust region")

# %% [markdown]
# ## Exercises
#
# **1.** Use only $F \cdot d \le -c \|F\|^2$ and $\|d\| \le B \|F\|$. What is the best lower bound
# on the cosine of the angle between $d$ and $-F$, for wf with $\mu = 3$?

# %%
first = Exercise(
    lambda cosine: np.isclose(cosine * mf.WF(3).norm_bound(None), mf.WF(3).descent_constant),
    hint="Write the cosine as a quotient, and bound its two parts.",
)
first.check(None)

# %% [markdown]
# **2.** What is $B$ for dfrmil on the problem `valley`? It has $L = 8$, and
# `mf.settings(mf.method("dfrmil"))` shows the rest.

# %%
second = Exercise(
    lambda B: np.isclose(B, mf.DFRMIL().uniform_norm_bound(1.2 * steep.lipschitz)),
    hint="You need gamma and alpha0.",
)
second.check(None)
