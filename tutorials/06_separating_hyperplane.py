# %% [markdown]
# # 6. The separating hyperplane
#
# **Question.** The trial point $z$ may be farther from the solution than $x$ is. So what did the
# line search gain?
#
# ## The picture
#
# It gained knowledge. The hyperplane through $z$ with normal $F(z)$ has $x$ on one side and the
# solution on the other. The next iterate steps across it.

# %%
import numpy as np

import monoframe as mf
from monoframe.course import Exercise, report, show

spiral = mf.problem("spiral")
show(mf.plot_geometry(mf.trace(spiral), k=0))

# %% [markdown]
# ## The lemma
#
# **Lemma.** If $F$ is monotone, $z$ is accepted and $F(z)$ is not zero, then for every solution
# $x^*$,
#
# $$
# F(z) \cdot (x - z) > 0 \ge F(z) \cdot (x^* - z).
# $$
#
# *Proof.* Since $x - z = -\alpha d$, the left side is $\alpha$ times the quantity that the line
# search has made positive. For the right side, monotonicity gives
# $(F(z) - F(x^*)) \cdot (z - x^*) \ge 0$, and $F(x^*) = 0$.
#
# The proof used monotonicity only between $z$ and a solution. So it also works for a
# *pseudomonotone* map, where $F(b) \cdot (a - b) \ge 0$ implies $F(a) \cdot (a - b) \ge 0$: take
# $b = x^*$ and $a = z$.
#
# ## Both sides, measured
#
# The second problem is pseudomonotone. The probe shows that it is not monotone, and the lemma
# holds all the same.

# %%
report(mf.verify(spiral), "separation", rows=2)
fading = mf.verify(mf.problem("fading"))
print(fading.probe.message)
report(fading, "separation", rows=2)

# %% [markdown]
# ## Break an assumption
#
# For the saddle, the hyperplane cuts the solution off, and the method steps away from it. A run
# can refute a lemma but not prove it.

# %%
saddle = mf.problem("saddle")
report(mf.verify(saddle), "separation")
show(mf.plot_geometry(mf.trace(saddle, [0.5, 1], max_iter=1), k=0))

# %% [markdown]
# ## Exercises
#
# **1.** For the quarter turn $F(x) = (-x_2, x_1)$, take $x = (1, 0)$, $d = -F(x)$ and
# $\alpha = 1$. Which point of the hyperplane is nearest to $x$?

# %%
one_step = mf.solve(mf.problem("rotation"), [1, 0], method="steepest", max_iter=1)
first = Exercise(
    lambda p: np.allclose(p, one_step.x), hint="Find z and F(z), then move along F(z)."
)
first.check(None)

# %% [markdown]
# **2.** Give a point $z$ at which the saddle's hyperplane has the root $0$ on the wrong side.

# %%
second = Exercise(
    lambda z: saddle(np.array(z)) @ -np.array(z) > 0,
    hint="Write out F(z) . z, and make it negative.",
)
second.check(None)
