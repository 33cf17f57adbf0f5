"""From a week's reported cases to the infected who could fly in the days ahead."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from outbreakgraph.analytics.data.counts import Matrix
from outbreakgraph.analytics.risk.course import Course
from outbreakgraph.analytics.risk.disease import Disease

FASTEST_GROWTH = 0.3  # a day. Reports that grow faster are catching up with cases already there
DEATH_DAYS_READ = 90

_MID_WEEK_DAYS = 3
_GROWTH_LASTS_GENERATIONS, _GROWTH_LASTS_DAYS = 3, 14
_GENERATION_SHAPE = 3
DRAWS = 256
_SHARED_DOUBT = 0.5  # the sd of the log of under-reporting, for all places at once
_OWN_DOUBT = 0.5  # and for each alone
_SHARED_GROWTH_DOUBT = 0.5  # the share of the variance of growth that all places have in common
_DEATH_WINDOW_DAYS = 28
_PRIOR_DEATHS = 3
_OWED_TO_REPORTING = (
    0.75  # of the gap between two countries' logs of prevalence; see the track record
)
_ESTABLISHED_CASES = 10  # a week
_LEAST_FACTOR, _GREATEST_FACTOR = 0.25, 10


@dataclass(frozen=True)
class Trend:
    """By source: last week's reports, and how they go on."""

    weekly_cases: np.ndarray
    growth_per_day: np.ndarray
    growth_sd: np.ndarray
    under_reporting: np.ndarray
    fades: bool = True
    """Growth that was measured fades. Growth that the user states is taken as it is."""


def growth_of_reproduction(reproduction: float | np.ndarray, disease: Disease) -> np.ndarray:
    """A day, for gamma-distributed generations (Wallinga and Lipsitch 2007)."""
    return (
        (np.power(reproduction, 1 / _GENERATION_SHAPE) - 1)
        * _GENERATION_SHAPE
        / disease.generation_days
    )


def daily_infections(trend: Trend, disease: Disease, days: np.ndarray) -> Matrix:
    """Sources by `days`, which count from the last day of the reports."""
    growth = np.outer(_bounded(trend.growth_per_day), _days_of_growth(days, disease, trend.fades))
    return (trend.weekly_cases * trend.under_reporting / 7)[:, None] * np.exp(growth)


def infected_days(trend: Trend, disease: Disease, days_ahead: int, seed: int) -> Matrix:
    """Sources by draws: those infected and able to fly, added up over the days ahead.

    The draws' mean is the figure at the best estimates of growth and under-reporting.
    """
    days, days_infected = _days_infected(Course(disease), np.ones(days_ahead))
    central = daily_infections(trend, disease, days) @ days_infected
    return central[:, None] * doubt(trend, disease, days, days_infected, seed)


def share_of_days(trend: Trend, disease: Disease, counts: np.ndarray) -> np.ndarray:
    """By source: the share of `infected_days` on those days, from tomorrow, where `counts` is true."""
    days, on_those = _days_infected(Course(disease), counts.astype(float))
    _, on_all = _days_infected(Course(disease), np.ones(len(counts)))
    growth = np.exp(
        np.outer(_bounded(trend.growth_per_day), _days_of_growth(days, disease, trend.fades))
    )
    return growth @ on_those / (growth @ on_all)


def doubt(
    trend: Trend, disease: Disease, days: np.ndarray, weights: np.ndarray, seed: int
) -> Matrix:
    """Sources by draws: factors, with a mean of 1, on a weighted sum of these days' infections."""
    random = np.random.default_rng(seed)
    sources = len(trend.weekly_cases)
    shared, own = np.sqrt([_SHARED_GROWTH_DOUBT, 1 - _SHARED_GROWTH_DOUBT])
    deviation = shared * _normal(random, 1) + own * _normal(random, sources)
    growth = _bounded(trend.growth_per_day[:, None] + trend.growth_sd[:, None] * deviation)
    rates = np.linspace(growth.min(initial=0), growth.max(initial=0) + 1e-9, 200)
    grown = np.outer(rates, _days_of_growth(days, disease, trend.fades))
    logs = np.interp(growth, rates, special.logsumexp(grown, b=weights + 1e-300, axis=1))
    logs += _SHARED_DOUBT * _normal(random, 1) + _OWN_DOUBT * _normal(random, sources)
    factors = np.exp(logs - logs.max(axis=1, keepdims=True))
    return factors / factors.mean(axis=1, keepdims=True)


def under_reporting_by_deaths(totals: Matrix, deaths: Matrix, disease: Disease) -> np.ndarray:
    """By place, from running totals by day. NaN where deaths are not known, or cannot tell.

    The last four weeks' deaths are set against those expected of the cases that have had time to die.
    A few deaths move the disease's own factor a little, and many decide. That takes deaths to be
    better counted than cases, which is not so where most of the reported cases die.
    """
    if not 0 < disease.fatality * disease.under_reporting < 0.5:
        return np.full(totals.shape[1], np.nan)
    lag_days = max(disease.death_delay_days - disease.report_delay_days, 1)
    lags = np.arange(DEATH_DAYS_READ - _DEATH_WINDOW_DAYS)
    dies_after = np.diff(special.gammainc(2, 2 * (lags + 0.5) / lag_days), prepend=0)
    before = [(DEATH_DAYS_READ, 0), (0, 0)]
    latest_first = np.pad(np.nan_to_num(totals), before)[::-1]
    window = latest_first[lags] - latest_first[lags + _DEATH_WINDOW_DAYS]
    expected = disease.fatality * disease.under_reporting * (dies_after @ window).clip(0)
    died = deaths[-1] - np.pad(np.nan_to_num(deaths), before)[-1 - _DEATH_WINDOW_DAYS]
    factor = (died.clip(0) + _PRIOR_DEATHS) / (expected + _PRIOR_DEATHS)
    return np.maximum(disease.under_reporting * factor.clip(_LEAST_FACTOR, _GREATEST_FACTOR), 1)


def evening_factors(
    infected: np.ndarray,
    passengers: np.ndarray,
    weekly_cases: np.ndarray,
    is_falling: np.ndarray,
    disease: Disease,
) -> np.ndarray:
    """By country: a factor on the `infected` among its `passengers`, which keeps their sum.

    Where a disease spreads unseen, countries differ less than their reports do: one that seems far
    behind is mostly looking less. So their prevalences are drawn together, the more the more cases
    are missed. A country with only a few cases, which may all be imported, is left nearly alone;
    and one whose cases are falling is not behind, so it is never raised.
    """
    factors, has_any = np.ones(len(infected)), infected > 0
    if has_any.sum() < 2 or disease.under_reporting <= 1:
        return factors
    infected, cases = infected[has_any], weekly_cases[has_any]
    logs = np.log(infected / passengers[has_any])
    pull = (
        _OWED_TO_REPORTING
        * (1 - 1 / disease.under_reporting)
        * cases
        / (cases + _ESTABLISHED_CASES)
    )

    def towards(middle: float) -> np.ndarray:
        return np.exp(pull * (middle - logs)).clip(max=np.where(is_falling[has_any], 1, np.inf))

    def excess(middle: float) -> float:
        return float(infected @ (towards(middle) - 1))

    from scipy.optimize import brentq  # slow to import, and most users of this module need none

    factors[has_any] = towards(brentq(excess, logs.min() - 1, logs.max() + 1))
    return factors


def _days_infected(course: Course, shares: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each day of infection, and for how many of the days ahead someone infected on it could fly."""
    by_age = np.bincount(course.ages.astype(int), course.flying) * course.step_days
    days = np.arange(2 - len(by_age), len(shares) + 1)
    return days, np.convolve(shares, by_age[::-1])


def _days_of_growth(days: np.ndarray, disease: Disease, fades: bool) -> np.ndarray:
    """Since last week's cases were infected. Growth that fades counts for less each day."""
    since = days + _MID_WEEK_DAYS + disease.incubation_days + disease.report_delay_days
    if not fades:
        return since
    lasts = max(_GROWTH_LASTS_GENERATIONS * disease.generation_days, _GROWTH_LASTS_DAYS)
    return np.sign(since) * lasts * -np.expm1(-np.abs(since) / lasts)


def _bounded(growth: np.ndarray) -> np.ndarray:
    return growth.clip(-FASTEST_GROWTH, FASTEST_GROWTH)


def _normal(random: np.random.Generator, rows: int) -> Matrix:
    """Each row has one draw from each equal slice of the normal distribution."""
    slices = special.ndtri((np.arange(DRAWS) + 0.5) / DRAWS)
    return random.permuted(np.tile(slices, (rows, 1)), axis=1)
