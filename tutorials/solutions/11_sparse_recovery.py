# %% [markdown]
# # Solutions to lesson 11
#
# **1.** At $x = 0$, $g = -A^\top b = (-10, -30)$. So zero is optimal from $\tau = 30$ on.
# `mf.recover` starts just below this value and lowers $\tau$ in stages, each from the last one's
# answer.

# %%
from monoframe.course import recall

lesson = recall(11)
lesson.first.check(30)

# %% [markdown]
# **2.** $\|A\|^2 = 1 + 9$, so $s = 1/10$. The lemma is not sharp: a finer argument, by
# cocoercivity, allows twice that.

# %%
lesson.second.check(0.1)
