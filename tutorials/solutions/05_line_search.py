# %% [markdown]
# # Solutions to lesson 5
#
# **1.** With $z = (1 - 10\alpha) x$, the test is $1 - 10\alpha \ge 0.9\alpha$, or
# $\alpha \le 1 / 10.9$. The first power of $0.6$ below that is the fifth, and the trials begin
# with the zeroth.

# %%
from monoframe.course import recall

lesson = recall(5)
lesson.first.check(6)

# %% [markdown]
# **2.** The cube root has no Lipschitz constant, as its slope is infinite at zero. The trial must
# not cross zero, so $\alpha x^{1/3} < x$, or $\alpha < x^{2/3}$. Each search still ends, but the
# steps have no common lower bound.

# %%
lesson.second.check(1e-9)
