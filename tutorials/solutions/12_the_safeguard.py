# %% [markdown]
# # Solutions to lesson 12
#
# **1.** We need $1 + j/10 \ge 100/3$, so $j = 324$. The safeguard is generous: it is there for
# the proof, and for emergencies.

# %%
from monoframe.course import recall

lesson = recall(12)
lesson.first.check(324)

# %% [markdown]
# **2.** $1 + 1/k$ falls for ever, and never gets below 1. Improvement must be sufficient, just as
# descent had to be in lesson 3.

# %%
lesson.second.check(lambda k: 1 + 1 / k)
