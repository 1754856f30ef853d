# %% [markdown]
# # Solutions to lesson 4
#
# **1.** The cosine is $-F \cdot d / (\|F\| \|d\|) \ge c / B$. For wf, $c = 2/3$ and $B = 4/3$. So
# $d$ is never more than 60 degrees from $-F$.

# %%
from monoframe.course import recall

lesson = recall(4)
lesson.first.check(1 / 2)

# %% [markdown]
# **2.** With $\gamma = 1.2$ and $\alpha_0 = 1$, the formula gives $1 + 2 \cdot 1.2 \cdot 8$. The
# proof needs some bound, and not a good one.

# %%
lesson.second.check(1 + 2 * 1.2 * 8)
