import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import monoframe as mf

X, INDEX = np.array([0.5, -1.0, 2.0]), np.array([1, 2, 3])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("exp(x) - 2", np.exp(X) - 2),
        ("x[i-1] + 2.5*x[i] + x[i+1] - 1", [-0.75, -1, 3]),
        ("x_{i-1} + 2.5x_i + x_{i+1} = 1", [-0.75, -1, 3]),
        ("x^3 + x - i/n", X**3 + X - INDEX / 3),
        ("-x**2 + 2^-1", 0.5 - X**2),
        ("2x − np.sin(|x|)", 2 * X - np.sin(abs(X))),
        ("e^x^2 - x.^2", np.exp(X**2) - X**2),
        ("x² + 1e-1(x - 1)", X**2 + 0.1 * (X - 1)),
        ("max(x, 0) + sum(x)/n - x[n]", np.maximum(X, 0) + 0.5 - 2),
        ("x[i+7] + x - 3 - 2 - 1", X - 6),
        ("x1 + x2 - 1; x2 - x1\n sum(x) = x_3;", [-1.5, -1.5, -0.5]),
        ("+".join(["x"] * 1500), 1500 * X),
    ],
    ids=range(12),
)
def test_formulas_as_people_type_them(text, expected):
    np.testing.assert_allclose(pickle.loads(pickle.dumps(mf.formula(text)))(X), expected)


@pytest.mark.parametrize(
    ("text", "column", "words"),
    [
        ("exp(x - 2", 10, "missing"),
        ("x + sine(x)", 5, "Did you mean 'sin"),
        ("x + * 2", 5, "should come here"),
        ("x - 2,5", 6, "Decimals take a point"),
        ("1/2x", 4, "two ways"),
        ("x(i-1)", 2, "x\\[...\\]"),
        ("x1; x3", 5, "no such unknown"),
        ("x1; x", 5, "name each unknown"),
        ("x[0]", 1, "from 1"),
        ("x + 9^9^9", 5, "too large"),
        ("x^x^x^x", 7, "tower"),
        ("(" * 500 + "x", 41, "nested"),
        ("-" * 500 + "x", 41, "nested"),
        ("__import__('os')", 1, "no function"),
        ("x.__class__", 2, "does not belong"),
    ],
    ids=range(15),
)
def test_an_error_points_at_the_place(text, column, words):
    with pytest.raises(mf.InputError, match=f"column {column}: .*{words}"):
        mf.formula(text)


@pytest.mark.parametrize("text", ["", "1 + 2", "x+" * 5000], ids=range(3))
def test_empty_constant_and_oversized_formulas_are_refused(text):
    with pytest.raises(mf.InputError):
        mf.formula(text)


@given(st.lists(st.sampled_from([*"x12in+-*/^()[]|;=,. ", "sin", "max", "x_", "²"]), max_size=9))
def test_any_text_is_refused_or_solvable(pieces):
    try:
        problem = mf.formula("x" + "".join(pieces))
        shape = mf.solve(problem, np.ones(problem.n or 2), max_iter=1).x.shape
    except mf.InputError:
        return
    assert shape == (problem.n or 2,)
