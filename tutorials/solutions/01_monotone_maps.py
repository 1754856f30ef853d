# %% [markdown]
# # Solutions to lesson 1
#
# **1.** A turn by $\theta$ is linear, so monotonicity asks that $Rv \cdot v \ge 0$ for every $v$.
# That product is $\|v\|^2$ times the cosine of $\theta$, which changes sign at a right angle.

# %%
from monoframe.course import recall

lesson = recall(1)
lesson.first.check(90)

# %% [markdown]
# **2.** The derivative $3x^2 - 1$ is negative near zero, so $F$ falls between $0$ and $1/2$.

# %%
lesson.second.check((0, 0.5))
