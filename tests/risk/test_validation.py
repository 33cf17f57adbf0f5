import numpy as np
import pytest
from scipy import stats
from scipy.spatial.distance import mahalanobis

import outbreakgraph as og
from outbreakgraph.analytics.risk.validation import correlations, outliers
from outbreakgraph.studies.exposure import expose
from outbreakgraph.studies.indicators import daily_indicators
from outbreakgraph.studies.study import open_study
from tests.support import column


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


def test_correlations_with_ties_are_scipys():
    indicator, cases = np.random.default_rng(0).poisson([[2], [5]], (2, 150))
    cases += indicator
    expected = [stats.spearmanr(indicator, cases)[0], stats.kendalltau(indicator, cases)[0]]
    assert correlations(indicator, cases)[1:] == pytest.approx(expected)


def test_its_centralities_are_those_of_gds(waves):
    exposure = expose(open_study(waves, None, None, None, date="2021-03-01"))
    (indicators,) = daily_indicators(exposure)
    for measure in ("pagerank", "eigenvector"):
        by_gds = og.centrality(waves, date="2021-03-01", by="country", measure=measure)
        assert indicators[measure].to_dict() == pytest.approx(column(by_gds, "score"), abs=1e-7)
