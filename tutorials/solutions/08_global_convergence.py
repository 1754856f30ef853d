# %% [markdown]
# # Solutions to lesson 8
#
# **1.** As far as $10^{-2}$. At a singular root, the error is much larger than the residual.

# %%
import numpy as np

from monoframe.course import recall

lesson = recall(8)
lesson.first.check(0.01)

# %% [markdown]
# **2.** The exponential falls below any tolerance, far to the left. Success means a small
# residual in the set, and no more. That a root exists is an assumption, which no run supplies.

# %%
lesson.second.check(np.exp)
