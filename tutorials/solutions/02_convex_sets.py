# %% [markdown]
# # Solutions to lesson 2
#
# **1.** The projection is $\max(x - t, 0)$ for one number $t$. If the first two entries survive,
# $1.6 - 2t = 1$ gives $t = 0.3$, and the third is indeed cut off.

# %%
import numpy as np

from monoframe.course import recall

lesson = recall(2)
lesson.first.check([0.7, 0.3, 0])

# %% [markdown]
# **2.** Only the sum is constrained. Moving by $t$ along $(1, 1)$ changes it by $2t$, so take
# half of the excess from each entry.


# %%
def onto_strip(x):
    excess = x.sum() - np.clip(x.sum(), -1, 1)
    return x - excess / 2


lesson.second.check(onto_strip)
