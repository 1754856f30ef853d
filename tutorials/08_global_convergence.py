# %% [markdown]
# # 8. Global convergence, put together
#
# **Question.** The steps shrink to nothing. But is that because we have arrived, or because we
# are stuck?
#
# ## The picture
#
# Three awkward maps: one only pseudomonotone, one with a kink at its root, and one whose
# derivative vanishes there. The theorem covers them all, and says nothing about speed.

# %%
import numpy as np

import monoframe as mf
from monoframe.course import Exercise, report, show

problems = {
    "pseudomonotone": mf.problem("fading"),
    "nonsmooth": mf.problem("abs-sine", 10),
    "singular": mf.problem("singular-sine", 10),
}
runs = {name: mf.verify(problem, tol=1e-3) for name, problem in problems.items()}
show(mf.plot_convergence({name: run.result for name, run in runs.items()}))

# %% [markdown]
# ## The theorem
#
# **Theorem.** Let $F$ be continuous and pseudomonotone, with a root in the closed convex set. Let
# the directions descend sufficiently, and be bounded as in lesson 4. Then
# $\liminf \|F(x_k)\| = 0$, and the iterates converge to a root.
#
# *Proof.* Suppose that $\|F(x_k)\| \ge \varepsilon > 0$ for all $k$.
#
# - By lesson 7, the iterates are bounded, and $\alpha \|d\| \to 0$.
# - By lesson 4, the directions are bounded, and $\|d\| \ge c \varepsilon$. So $\alpha \to 0$.
# - So from some point on, each search rejects the step $\alpha / \rho$, at a point $z'$ whose
#   distance from $x$ tends to zero.
# - Rejection means that $-F(z') \cdot d$ is below a quantity that tends to zero. But $F$ is
#   uniformly continuous on bounded sets, so $-F(z') \cdot d$ approaches $-F(x) \cdot d \ge c
#   \varepsilon^2$.
#
# That is a contradiction, so the residuals come arbitrarily close to zero. By boundedness and
# continuity, a subsequence of the iterates tends to a root $x^*$. By lesson 7 the distance to
# $x^*$ never grows, so the whole sequence tends to it.
#
# No derivative appears in this proof. That is why kinks and singular roots do no harm. With a
# Lipschitz constant, the step bound of lesson 5 can replace the last two steps.
#
# ## Both sides, measured

# %%
for name, run in runs.items():
    verdicts = {str(finding.verdict) for finding in run.findings.values()}
    print(f"{name}: {run.result.nit} iterations; verdicts on all nine lemmas: {verdicts}")
    report(run, "convergence")

# %% [markdown]
# ## Break an assumption
#
# $F(x) = x + 1$ is as monotone as can be, but has no root with $x \ge 0$. A run can refute a
# lemma but not prove it. To refute a statement about a limit it must reach a dead end, as this
# one does; running out of iterations would decide nothing.

# %%
broken = mf.verify(lambda x: x + 1, 3, constraint=mf.NonNegative())
report(broken, "descent", "convergence", rows=1)

# %% [markdown]
# ## Exercises
#
# **1.** A small residual is not a small error. For $F(x) = x^3$, how far from the root can an $x$
# with $\|F(x)\| \le 10^{-6}$ be?

# %%
first = Exercise(lambda x: np.isclose(x**3 / 1e-6, 1), hint="Solve for the boundary case.")
first.check(None)

# %% [markdown]
# **2.** Give a continuous, monotone function of one variable that has no root, yet for which
# `mf.solve(F, 0)` reports success.


# %%
def fools_the_test(F):
    values = F(np.linspace(-50, 50, 101))
    return np.all(values > 0) and np.all(np.diff(values) >= 0) and mf.solve(F, 0).success


second = Exercise(fools_the_test, hint="Keep it positive, but let it fade.")
second.check(None)
