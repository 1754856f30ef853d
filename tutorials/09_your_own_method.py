# %% [markdown]
# # 9. Write your own method as a plugin, and benchmark it
#
# **Question.** What does it take to invent a method that provably converges, and to learn whether
# it is any good?
#
# Lesson 8 asked only two things of a direction: descent and a bound. So take any rule that you
# like, and clip it.
#
# ## The lemma
#
# **Lemma.** If $\|\beta d_p\| \le t \|F\|$ with $t < 1$, then $d = -F + \beta d_p$ has
#
# $$
# F \cdot d \le -(1 - t) \|F\|^2 \quad \text{and} \quad \|d\| \le (1 + t) \|F\|.
# $$
#
# *Proof.* Cauchy-Schwarz gives $F \cdot \beta d_p \le t \|F\|^2$, and the triangle inequality
# gives the rest.
#
# Here is the Hestenes-Stiefel rule, clipped with $t = 0.3$. The decorator makes it a method with
# a name.

# %%
import numpy as np

import monoframe as mf
from monoframe.course import Exercise, report, show
from monoframe.testing import checks_for


@mf.beta_rule("clipped-hs", descent_constant=0.7, norm_constant=1.3)
def clipped_hs(h):
    """Hestenes and Stiefel's beta, clipped."""
    limit = 0.3 * h.F_norm / h.dp_norm
    return np.clip(h.F_dot_y / h.dp_dot_y, -limit, limit)


# %% [markdown]
# ## Both sides, measured
#
# The lemma checks need no extra code, since they read what the rule declares. The conformance
# checks go further, and search for a counterexample.

# %%
report(mf.verify(mf.problem("engval", 20), method="clipped-hs"), "descent", "trust region", rows=2)


def first_failure(direction):
    for check in checks_for(direction):
        if check.name.startswith("keeps_its"):
            try:
                check()
            except AssertionError as error:
                return str(error)
    return None


print("Counterexample:", first_failure(mf.method("clipped-hs").direction))

# %% [markdown]
# ## The picture
#
# A performance profile shows the share of cases that a method solves within a multiple of the
# best cost. The height at the left is how often it wins, and at the right how often it succeeds.
# To judge the direction alone, we hold the other parts fixed.

# %%
methods = {name: mf.method("wf", direction=name) for name in ("clipped-hs", "wf", "steepest")}
problems = ["engval", "tridiagonal-linear", "laplacian-exponential", "exponential-ramp"]
results = mf.bench(methods=methods, problems=problems, sizes=100, starts=[1, "harmonic", "random"])
profile = mf.performance_profile(results.records, "evaluations")
show(mf.plot_profile(profile))
print("Share of wins:", {name: round(share, 2) for name, share in profile.at(1).items()})

# %% [markdown]
# Always include plain $-F$. A new rule that does not beat it has shown nothing.
#
# To use the rule from the command line, put it in a file and pass `--plugin FILE`. To publish it,
# start from `monoframe plugin new NAME`.
#
# ## Break an assumption
#
# Claim more than the lemma gives. A run can refute a lemma but not prove it, and the same goes
# for the search.

# %%
boastful = mf.BetaRule(clipped_hs, "boastful", descent_constant=0.9, norm_constant=1.3)
print(first_failure(boastful))
report(mf.verify(mf.problem("engval", 20), method=mf.method("wf", direction=boastful)), "descent")

# %% [markdown]
# ## Exercises
#
# **1.** Write a rule `beta(h)` that is not always zero, and has $c = 0.5$ and $B = 1.5$.


# %%
def is_sound(rule):
    direction = mf.BetaRule(rule, descent_constant=0.5, norm_constant=1.5)
    solvers = (mf.method("wf", direction=d) for d in (direction, "steepest"))
    mine, plain = (mf.solve(mf.problem("spiral"), method=solver).x for solver in solvers)
    return first_failure(direction) is None and not np.array_equal(mine, plain)


first = Exercise(is_sound, hint="Keep |beta| below 0.5 * h.F_norm / h.dp_norm.")
first.check(None)

# %% [markdown]
# **2.** On three cases, A costs 10, 30 and 50 evaluations. B costs 20, then 10, and fails on the
# third. How high is B's profile at the ratio 2?

# %%
costs = {"A": [10, 30, 50], "B": [20, 10, None]}
records = [
    mf.Record(str(case), 1, "", name, cost is not None, "", evaluations=cost)
    for name in costs
    for case, cost in enumerate(costs[name])
]
second = Exercise(
    lambda share: abs(share - mf.performance_profile(records).at(2)["B"]) < 0.01,
    hint="A failure still counts in the denominator.",
)
second.check(None)
