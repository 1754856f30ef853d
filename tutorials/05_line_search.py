# %% [markdown]
# # 5. Why the line search ends, and how short a step can be
#
# **Question.** We try $z = x + \alpha d$ for $\alpha = \alpha_0, \alpha_0 \rho, \alpha_0 \rho^2$
# and so on, until
#
# $$
# -F(z) \cdot d \ge \sigma \alpha w \|d\|^2.
# $$
#
# The weight $w$ depends on $\|F(z)\|$, and is all that tells the six searches apart. Must this
# ever succeed?
#
# ## The picture
#
# Both sides of the test along one ray, for $w = 1$. The search walks from right to left.

# %%
import numpy as np

import monoframe as mf
from monoframe.course import Exercise, axes, report, show

valley = mf.problem("valley")
solver = mf.ProjectionSolver(line_search=mf.ZhangZhou(rho=0.6, sigma=0.9))
x = np.array(valley.start)
d, alphas = -valley(x), np.linspace(0, 1, 50)
trials = mf.trace(valley, method=solver, max_iter=1).frames[0].search.trials

ax = axes(xlabel="alpha")
ax.plot(alphas, [-valley(x + alpha * d) @ d for alpha in alphas], label="-F(z).d")
ax.plot(alphas, 0.9 * alphas * (d @ d), "--", label="required")
ax.plot([t.alpha for t in trials], [t.decrease for t in trials], "o", label="trials")
show(ax)

# %% [markdown]
# ## The lemma
#
# **Lemma.** If $F$ is continuous and $d$ descends, the search ends. If $F$ is also Lipschitz with
# constant $L$, the accepted step has
#
# $$
# \alpha \ge \min(\alpha_0, \, \rho c \|F\|^2 / ((L + \sigma w') \|d\|^2)),
# $$
#
# where $w'$ is the weight at the last rejected trial.
#
# *Proof.* As $\alpha \to 0$, the left side of the test tends to $-F \cdot d \ge c \|F\|^2 > 0$,
# and the right side to zero. So the test holds for all small $\alpha$.
#
# If the first trial is accepted, $\alpha = \alpha_0$. If not, the step $\alpha / \rho$ was
# rejected, at some point $z'$. Split the descent in two:
#
# $$
# c \|F\|^2 \le (F(z') - F) \cdot d - F(z') \cdot d.
# $$
#
# The first term is at most $L (\alpha / \rho) \|d\|^2$. The second is below
# $\sigma (\alpha / \rho) w' \|d\|^2$, since the trial failed. Solve for $\alpha$.
#
# ## Both sides, measured

# %%
report(mf.verify(valley, method=solver), "search ends", "step bound")

# %% [markdown]
# ## Break an assumption
#
# This $F$ is monotone, but jumps at the start. However short the step, $F$ has already changed
# sign. A run can refute a lemma but not prove it.

# %%
broken = mf.verify(lambda x: np.where(x < 0, -1, 1), 0, method=solver)
report(broken, "search ends")

# %% [markdown]
# ## Exercises
#
# **1.** Let $F(x) = 10 x$, $d = -F$, $w = 1$, $\sigma = 0.9$, $\alpha_0 = 1$ and $\rho = 0.6$.
# Which trial is the first to be accepted? Count from 1.

# %%
steep = mf.trace(lambda x: 10 * x, 1, method=solver, max_iter=1)
first = Exercise(
    lambda count: count == len(steep.frames[0].search.trials),
    hint="The test becomes 1 - 10 alpha >= 0.9 alpha.",
)
first.check(None)

# %% [markdown]
# **2.** The map `np.cbrt` is continuous and monotone. Give an $x > 0$ from which the first
# accepted step is below $10^{-4}$. Which assumption of the lemma does the map lack?


# %%
def first_step(x0):
    run = mf.trace(np.cbrt, x0, method=solver, max_iter=1, tol=1e-200)
    return run.frames[0].search.trials[-1].alpha


second = Exercise(lambda x0: x0 > 0 and first_step(x0) < 1e-4, hint="Where is it steepest?")
second.check(None)
