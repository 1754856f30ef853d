# %% [markdown]
# # 11. Sparse recovery, with the counterexample to monotonicity
#
# **Question.** Can a signal be found from far fewer measurements $b = Ax$ than it has entries, if
# we know that most entries are zero? And what has that to do with monotone equations?
#
# We minimise $\|Ax - b\|^2 / 2 + \tau \|x\|_1$. The second term favours zeros.
#
# ## The picture

# %%
import numpy as np

import monoframe as mf
from monoframe.course import Exercise, axes, report, show

signal = mf.sparse_signal(n=256, m=80, spikes=8)
found = mf.recover(signal.A, signal.b)

ax = axes(xlabel="entry")
ax.plot(signal.x, label="original")
ax.plot(np.flatnonzero(found.x), found.x[found.x != 0], "o", fillstyle="none", label="recovered")
show(ax)
print(found.message, f"MSE: {signal.mse(found.x):.1e}")

# %% [markdown]
# Write $x = u - v$ with $z = (u, v) \ge 0$. The objective becomes a smooth convex function of
# $z$, with gradient $Hz + q = (\tau + g, \tau - g)$, where $g = A^\top (Ax - b)$. At the minimum,
# each entry of $z$ and of the gradient is at least zero, and one of the two is zero. For any
# $s > 0$, that says
#
# $$
# F(z) = \min(z, \, s(Hz + q)) = 0.
# $$
#
# ## The lemma
#
# **Lemma.** $F$ is monotone if $s \|A\|^2 \le 1$.
#
# *Proof.* We can write $F(z) = z - T(z)$, with $T(z) = \max(0, z - s(Hz + q))$. The matrix $H$ is
# symmetric, with eigenvalues between $0$ and $2 \|A\|^2$. So those of $I - sH$ lie between $-1$
# and $1$, and it stretches no vector. Nor does the maximum with zero, which is a projection.
# Hence
#
# $$
# (F(a) - F(b)) \cdot (a - b) \ge \|a - b\|^2 - \|T(a) - T(b)\| \|a - b\| \ge 0.
# $$
#
# ## Both sides, measured
#
# `mf.l1_problem` builds $F$ with $s = 1 / \|A\|^2$. We take a tiny example.

# %%
A, b, tau = np.array([[1.0, 3.0]]), np.array([10.0]), 1.0
p, q = np.array([3.0, 3, 0, 0]), np.array([5.0, 2, 0, 0])
scaled = mf.l1_problem(A, b, tau)
print(f"(F(p) - F(q)).(p - q) = {(scaled(p) - scaled(q)) @ (p - q):.3g} >= 0")
report(mf.verify(scaled, p), "separation", "fejer", rows=1)

# %% [markdown]
# ## Break an assumption
#
# The papers take $s = 1$, and state that $F$ is monotone for every $A$. The same two points say
# otherwise, and the probe finds a pair of its own. A run can refute a lemma but not prove it.


# %%
def equation(s):
    def F(z):
        g = A.T @ (A @ (z[:2] - z[2:]) - b)
        return np.minimum(z, s * np.r_[tau + g, tau - g])

    return F


F = equation(s=1)
print(f"(F(p) - F(q)).(p - q) = {(F(p) - F(q)) @ (p - q):.3g}")
print(mf.probe(F, p, constraint=mf.NonNegative()).message)

# %% [markdown]
# A matrix with orthonormal rows has $\|A\| = 1$, so experiments with such a matrix are safe.
#
# ## Exercises
#
# **1.** What is the least $\tau$ for which $x = 0$ is optimal in the tiny example?

# %%
first = Exercise(
    lambda t: not mf.recover(A, b, t).x.any() and mf.recover(A, b, 0.999 * t).x.any(),
    hint="At z = 0, both tau + g and tau - g must be at least zero.",
)
first.check(None)

# %% [markdown]
# **2.** What is the largest $s$ that the lemma covers in the tiny example?

# %%
second = Exercise(lambda s: np.isclose(s * np.linalg.norm(A, 2) ** 2, 1), hint="A has one row.")
second.check(None)
