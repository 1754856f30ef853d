# %% [markdown]
# # Solutions to lesson 7
#
# **1.** $\gamma (2 - \gamma) = 1 - (1 - \gamma)^2$ is largest at $\gamma = 1$.

# %%
from monoframe.course import recall

lesson = recall(7)
lesson.first.check(1)

# %% [markdown]
# **2.** The proof assumes the worst: that the solution lies on the hyperplane, as it does for a
# rotation. Here it lies well beyond, so a longer step pays.

# %%
counts = {gamma: lesson.iterations(gamma) for gamma in (0.8, 1, 1.2, 1.4, 1.6, 1.8)}
print(counts)
lesson.second.check(min(counts, key=counts.get))
