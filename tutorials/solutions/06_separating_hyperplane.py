# %% [markdown]
# # Solutions to lesson 6
#
# **1.** Here $z = (1, -1)$ and $F(z) = (1, 1)$, so the hyperplane is $v_1 + v_2 = 0$. Its nearest
# point to $x$ is $(1/2, -1/2)$. That is closer to the root than $x$, although $z$ is farther.

# %%
from monoframe.course import recall

lesson = recall(6)
lesson.first.check([0.5, -0.5])

# %% [markdown]
# **2.** $F(z) \cdot z = z_1^2 - z_2^2 / 2$ is negative near the second axis.

# %%
lesson.second.check([0, 1])
