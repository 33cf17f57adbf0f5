import numpy as np
import pytest
from scipy.spatial.distance import mahalanobis

from outbreakgraph.analytics.risk.validation import correlations, outliers


def test_the_filter_is_scipys_mahalanobis_distance_against_the_chi_squared_table():
    values = np.random.default_rng(0).standard_t(3, (200, 3)) * [1e-6, 1, 1e6]
    inverse, centre = np.linalg.inv(np.cov(values.T)), values.mean(axis=0)
    expected = [mahalanobis(row, centre, inverse) ** 2 > 9.348 for row in values]
    assert any(expected)
    assert outliers(values).tolist() == expected
    with_nothing_new = np.column_stack([values, values[:, 0], np.ones(200)])
    assert outliers(with_nothing_new).tolist() == expected


def test_correlations_of_a_worked_example():
    # Logs of (x + 1) are 1, 2, 3, 4 against 1, 3, 2, 4 in base 2: one pair of six is discordant.
    assert correlations(np.array([1, 3, 7, 15]), np.array([1, 7, 3, 15])) == pytest.approx(
        [0.8, 0.8, 4 / 6]
    )


def test_a_constant_has_no_correlation():
    assert correlations(np.zeros(5), np.arange(5)) is None
