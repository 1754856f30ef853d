# %% [markdown]
# # Solutions to lesson 3
#
# **1.** From $1 - 1/(2\mu) = 0.9$ we get $\mu = 5$. A larger $\mu$ buys descent by forgetting
# more of the last direction.

# %%
from monoframe.course import recall

lesson = recall(3)
lesson.first.check(5)

# %% [markdown]
# **2.** Here $d = -F - F^2$, so $F d = -F^2 (1 + F)$. That is positive for $F < -1$: the last
# step crossed the root and made things worse, and the rule insists on going on.

# %%
lesson.second.check(-2)
