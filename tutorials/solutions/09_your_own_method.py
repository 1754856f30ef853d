# %% [markdown]
# # Solutions to lesson 9
#
# **1.** Any rule will do, once it is clipped with $t = 0.5$. Here is Fletcher and Reeves's.

# %%
from monoframe.course import recall

lesson = recall(9)
lesson.first.check(lambda h: min(h.F_sq / h.Fp_sq, 0.5 * h.F_norm / h.dp_norm))

# %% [markdown]
# **2.** B's ratios are 2, 1 and infinity. Two of the three are at most 2.

# %%
lesson.second.check(2 / 3)
