# %% [markdown]
# # 1. Monotone maps, and why following -F can fail
#
# **Question.** We want an $x$ with $F(x) = 0$, and can only evaluate $F$. If $F$ were the
# gradient of a convex function, we would walk along $-F$. Does that work for every monotone $F$?
#
# A map is *monotone* if moving from $b$ to $a$ never changes $F$ against the move:
#
# $$
# (F(a) - F(b)) \cdot (a - b) \ge 0 \quad \text{for all } a, b.
# $$
#
# In one dimension, $F$ never falls. In two it may also turn. A quarter turn $F(x) = (-x_2, x_1)$
# is the borderline: the product above is always zero.
#
# ## The picture

# %%
import numpy as np

import monoframe as mf
from monoframe.course import Exercise, axes, report, show

rotation = mf.problem("rotation")
alpha, walk = 0.3, [np.array([2.0, 0.0])]
for _ in range(20):
    walk.append(walk[-1] - alpha * rotation(walk[-1]))
projected = [walk[0], *(frame.x for frame in mf.trace(rotation).frames)]

ax = axes(aspect="equal")
ax.plot(*np.transpose(walk), ".-", label="following -F")
ax.plot(*np.transpose(projected), ".-", label="a projection method")
ax.plot(0, 0, "k*", label="the root")
show(ax)

# %% [markdown]
# ## The lemma
#
# **Lemma.** For the quarter turn, a step along $-F$ leads away from the root, however short it
# is:
#
# $$
# \|x - \alpha F(x)\|^2 = (1 + \alpha^2) \|x\|^2.
# $$
#
# *Proof.* Expand the square. The cross term vanishes because $F(x) \cdot x = 0$, and
# $\|F(x)\| = \|x\|$ because a turn keeps lengths.
#
# So no choice of step size helps. We need another idea, and lessons 2 to 8 build it.
#
# ## Both sides, measured

# %%
for k in range(3):
    left, right = walk[k + 1] @ walk[k + 1], (1 + alpha**2) * (walk[k] @ walk[k])
    print(f"k = {k}   {left:.6f} = {right:.6f}")

# %% [markdown]
# ## Break an assumption
#
# The projection method above needs monotonicity. The map $(x_1, -x_2 / 2)$ lacks it: the probe
# finds a pair that shows so, and the run does not converge.

# %%
broken = mf.verify(mf.problem("saddle"))
print(broken.probe.message)
report(broken, "convergence")
print(mf.probe(rotation).message)

# %% [markdown]
# Note the difference between the two messages. One bad pair settles the matter, and a thousand
# good pairs do not. In the same way, a run can refute a lemma but not prove it.
#
# ## Exercises
#
# **1.** What is the largest angle, in degrees, for which turning the plane by that angle is
# monotone?

# %%
first = Exercise(
    lambda degrees: 0 < degrees < 180 and abs(np.cos(np.radians(degrees))) < 1e-9,
    hint="For a turn R, what is Rx . x?",
)
first.check(None)

# %% [markdown]
# **2.** Give a pair `(a, b)` of numbers which shows that $F(x) = x^3 - x$ is not monotone.

# %%
second = Exercise(
    lambda p: ((p[0] ** 3 - p[0]) - (p[1] ** 3 - p[1])) * (p[0] - p[1]) < 0,
    hint="Look where the derivative is negative.",
)
second.check(None)
