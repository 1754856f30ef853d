# %% [markdown]
# # 7. Fejér monotonicity, relaxation and summable steps
#
# **Question.** The residual $\|F\|$ may go up and down along a run. Is there anything that always
# improves?
#
# Let $h$ be the *depth*, the distance from $x$ to the hyperplane, and $u$ the unit normal that
# points to the side of $x$. The next iterate is $x^+ = P(x - \gamma h u)$. With $\gamma = 1$ we
# step onto the hyperplane, and with $\gamma > 1$ past it.
#
# ## The picture

# %%
import numpy as np

import monoframe as mf
from monoframe.course import Exercise, axes, report, show

valley = mf.problem("valley")
trace = mf.trace(valley, method="mzprp", max_iter=30)

ax = axes(xlabel="iteration", yscale="log")
ax.plot(trace.residuals[1:], ".-", label="|F|")
ax.plot([np.linalg.norm(frame.x) for frame in trace.frames], ".-", label="distance to the root")
show(ax)

# %% [markdown]
# ## The lemma
#
# **Lemma.** If the hyperplane separates $x$ from a solution $x^*$ in the set, then
#
# $$
# \|x^+ - x^*\|^2 \le \|x - x^*\|^2 - \gamma (2 - \gamma) h^2.
# $$
#
# *Proof.* By lesson 2, the projection can only bring us closer, so leave it out and expand:
#
# $$
# \|x - \gamma h u - x^*\|^2 = \|x - x^*\|^2 - 2 \gamma h \, u \cdot (x - x^*) + \gamma^2 h^2.
# $$
#
# The solution lies on or beyond the hyperplane, so $u \cdot (x - x^*) \ge h$. Put that in.
#
# Call the last term of the lemma the *gain*. It is positive for $0 < \gamma < 2$, and three
# things follow.
#
# - The iterates stay in a ball around $x^*$. So a continuous $F$ is bounded along the run.
# - The gains add up to at most $\|x_0 - x^*\|^2$, because the sum telescopes. So $h \to 0$.
# - With the weight $w = \|F(z)\|$, the line search gives $h \ge \sigma \alpha^2 \|d\|^2$. So
#   $\alpha \|d\| \to 0$. The other weights give the same once $F(z)$ is bounded.
#
# ## Both sides, measured

# %%
report(mf.verify(valley, method="mzprp"), "fejer", "summability")

# %% [markdown]
# ## Break an assumption
#
# This projector steps with $\gamma = 2.5$, and still promises the gain of $\gamma = 1$. A run can
# refute a lemma but not prove it.


# %%
class TooFar(mf.Projector):
    relaxation = 1.0

    def project(self, cut, constraint):
        return constraint.project(cut.x - 2.5 * cut.depth * cut.normal / cut.normal_norm)


rotation = mf.problem("rotation")
broken = mf.verify(rotation, method=mf.method("dfrmil", projector=TooFar()), max_iter=10)
report(broken, "fejer", "summability", rows=2)

# %% [markdown]
# ## Exercises
#
# **1.** Which $\gamma$ promises the largest gain?

# %%
first = Exercise(lambda gamma: np.isclose(gamma * (2 - gamma), 1), hint="Maximise a parabola.")
first.check(None)

# %% [markdown]
# **2.** A promise is a worst case. Find a $\gamma$ with which dfrmil solves `tridiagonal-linear`
# in fewer iterations than with $\gamma = 1$. Why can that happen?


# %%
def iterations(gamma):
    return mf.solve(mf.problem("tridiagonal-linear"), method=mf.method("dfrmil", gamma=gamma)).nit


second = Exercise(lambda gamma: iterations(gamma) < iterations(1), hint="Try several, above 1.")
second.check(None)
