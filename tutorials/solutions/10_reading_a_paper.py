# %% [markdown]
# # Solutions to lesson 10
#
# **1.** $T = 52$, $K = 18$ and $Z = 1$, so there were $1 + 52 + 18 - 1$ calls.

# %%
from monoframe.course import recall

lesson = recall(10)
lesson.first.check(70)

# %% [markdown]
# **2.** The inequality needs $x_0$ in the set. From $-10$, one of the paper's own starts, the
# projection alone moves each entry by 10. Only the first step is affected, so the theorem
# survives.

# %%
lesson.second.check(-10)
