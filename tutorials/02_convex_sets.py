# %% [markdown]
# # 2. Convex sets and projection
#
# **Question.** The answer must lie in a set $C$, but a step may leave it. If we move back to the
# nearest point $P(a)$ of $C$, can that undo our progress?
#
# ## The picture
#
# Three points and their projections onto a triangle. They end up closer together.

# %%
import numpy as np

import monoframe as mf
from monoframe.course import Exercise, axes, report, show

triangle = mf.CappedBox(lower=0, cap=2)
points = np.array([[2.0, 1.5], [3.0, -0.5], [-1.0, 1.0]])

ax = axes(aspect="equal")
ax.plot([0, 2, 0, 0], [0, 0, 2, 0], "k", label="the set")
for a in points:
    ax.plot(*np.transpose([a, triangle.project(a)]), "o--")
show(ax)

# %% [markdown]
# ## The lemma
#
# **Lemma.** If $C$ is closed and convex, then for every $v \in C$, and all $a$ and $b$,
#
# $$
# (a - P a) \cdot (v - P a) \le 0 \quad \text{and} \quad \|P a - P b\| \le \|a - b\|.
# $$
#
# *Proof.* By convexity, $P a + t(v - P a)$ lies in $C$ for $t$ between $0$ and $1$. Its squared
# distance to $a$ is least at $t = 0$, so the derivative there, $-2(a - P a) \cdot (v - P a)$, is
# not negative. That is the first claim. Use it with $v = P b$, then with $a$ and $b$ exchanged,
# and add. This gives $\|P a - P b\|^2 \le (a - b) \cdot (P a - P b)$, and the Cauchy-Schwarz
# inequality finishes the proof.
#
# A solution $x^*$ is its own projection. So projecting never takes us farther from it.
#
# ## Both sides, measured
#
# The iterate $x$ is its own projection too. So the new iterate is no farther from $x$ than the
# unprojected step was, whose length is called `gamma depth` below.

# %%
a, b = points[:2]
pa, pb = triangle.project(a), triangle.project(b)
print(f"angle: {(a - pa) @ (pb - pa):.3f} <= 0")
print(f"distance: {mf.norm(pa - pb):.3f} <= {mf.norm(a - b):.3f}")
report(mf.verify(mf.problem("spiral")), "projection")

# %% [markdown]
# ## Break an assumption
#
# A circle, without its inside, is closed but not convex. Projecting onto it pushes inner points
# apart. A run can refute a lemma but not prove it, and this one refutes it for circles.

# %%
circle = mf.CustomSet(lambda x: x / mf.norm(x))
broken = mf.verify(lambda x: 0.7 * (x - [1, 0]), [0, 1], constraint=circle)
report(broken, "projection")

# %% [markdown]
# ## Exercises
#
# **1.** By hand, project $(1, 0.6, -1)$ onto the simplex, where $x \ge 0$ and the entries sum to
# $1$.

# %%
first = Exercise(
    lambda answer: np.allclose(answer, mf.Simplex().project(np.array([1, 0.6, -1]))),
    hint="Subtract one number from every entry, and cut off at zero.",
)
first.check(None)

# %% [markdown]
# **2.** Write a function that projects a point of the plane onto the strip
# $-1 \le x_1 + x_2 \le 1$.

# %%
strip = mf.Intersection(mf.HalfSpace(1, 1), mf.HalfSpace(-1, 1))
second = Exercise(
    lambda project: all(np.allclose(project(p.copy()), strip.project(p)) for p in [*points, -a]),
    hint="Move along (1, 1), just far enough.",
)
second.check(None)
