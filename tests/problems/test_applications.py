"""Each answer is checked by other means than F."""

import numpy as np
import pytest
from scipy import optimize, sparse
from scipy.sparse.linalg import spsolve
from sklearn.linear_model import LogisticRegression

import monoframe as mf


def solved(name, n):
    problem = mf.problem(name, n)
    result = mf.solve(problem, tol=1e-11)
    assert result.success
    return problem, result.x


def laplacian(side):
    line = sparse.diags([-1.0, 2.0, -1.0], [-1, 0, 1], (side, side))
    return sparse.kronsum(line, line).tocsc() * (side + 1) ** 2


def test_poisson_agrees_with_newton():
    problem, x = solved("poisson", 400)
    matrix, u = laplacian(20), np.zeros(400)
    for _ in range(12):
        u -= spsolve(matrix + sparse.diags(3 * u**2), matrix @ u + u**3 - problem.load)
    np.testing.assert_allclose(x, u, atol=1e-8)


def test_the_obstacle_agrees_with_non_negative_least_squares():
    problem, x = solved("obstacle", 144)
    factor = np.linalg.cholesky(laplacian(12).toarray()).T
    np.testing.assert_allclose(x, optimize.nnls(factor, -factor @ problem.dome)[0], atol=1e-8)
    assert 0 < np.sum(x < 1e-9) < 144


def test_each_cournot_firm_plays_its_best_response():
    problem, x = solved("cournot", 30)
    c, k = problem.costs
    best = np.maximum(0, (10 - (x.sum() - x) / 30 - c) / (k + 2 / 30))
    np.testing.assert_allclose(x, best, atol=1e-8)
    assert 0 < np.sum(x < 1e-9) < 30


def test_logistic_agrees_with_scikit_learn():
    problem, x = solved("logistic", 20)
    # Its default penalty is |x|²/2 beside the summed loss, so weights make that a mean.
    model = LogisticRegression(fit_intercept=False, tol=1e-12)
    model.fit(*problem.data, sample_weight=np.full(200, 1 / (200 * problem.ridge)))
    np.testing.assert_allclose(x, model.coef_[0], atol=1e-5)


def test_neither_player_of_the_game_can_gain():
    problem, x = solved("matrix-game", 21)
    p, q = problem.strategies(x)
    assert (p @ problem.payoff).max() == pytest.approx((problem.payoff @ q).min(), abs=1e-9)


def test_complementarity():
    matrix, q = np.array([[2.0, 1], [1, 2]]), np.array([-2.0, 3])
    result = mf.solve(mf.complementarity(lambda x: matrix @ x + q), [5, 5], tol=1e-10)
    np.testing.assert_allclose(result.x, [1, 0], atol=1e-9)


@pytest.mark.parametrize(
    ("matrix", "monotone"), [([[0, -3], [3, 0]], False), ([[2, 1.9], [1.9, 2]], True)]
)
def test_the_natural_residual_is_monotone_for_a_cocoercive_map_only(matrix, monotone):
    problem = mf.variational_inequality(lambda x: np.array(matrix) @ x, mf.Box(-1, 1))
    assert (mf.probe(problem, [0.5, 0.5]).witness is None) == monotone
