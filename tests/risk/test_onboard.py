import numpy as np
import pytest

from outbreakgraph import Disease, InputError
from outbreakgraph.analytics.risk.onboard import infectious_on_landing


def reference(passengers, infectious, susceptible, minutes, beta_per_day, alpha_per_day):
    """The paper's equations 1 and 2, in people, for one flight."""
    s, i = passengers * susceptible, passengers * infectious
    for _ in range(minutes):
        infected = beta_per_day / 1440 * s * i / passengers
        s, i = s - infected, i + infected - alpha_per_day / 1440 * i
    return i


def test_the_cabin_gives_the_papers_probabilities_and_rates():
    covid = Disease()
    assert covid.boarding_factor == 3.75
    assert covid.cabin_risk() == pytest.approx(0.402, abs=5e-4)
    assert covid.cabin_risk(middle_seat_empty=True) == pytest.approx(0.224, abs=5e-4)
    assert covid.beta_per_day() == pytest.approx(0.253, abs=5e-4)
    assert covid.beta_per_day(middle_seat_empty=True) == pytest.approx(0.081, abs=5e-4)
    assert covid.beta_per_day(masks=False) == pytest.approx(0.402 * 3.5, abs=2e-3)


@pytest.mark.parametrize("days", [1, 2])
def test_a_hundredth_of_a_boarder_grows_to_0_010609_in_ten_hours(days):
    share, one = np.full((days, 1), 0.01 / 180), np.zeros(1, int)
    landed = infectious_on_landing(1 - share, share, one, one + 600, one + 180.0, one, 0.253, 1 / 9)
    assert landed == pytest.approx(0.010609, abs=5e-7)


@pytest.mark.parametrize("days", [1, 3, 40])
def test_every_flight_matches_the_plain_equations(days):
    random = np.random.default_rng(days)
    infectious = random.uniform(0, 0.4, (days, 5))
    susceptible = random.uniform(0, 0.6, (days, 5))
    catchment, group = random.integers(0, 5, 30), np.arange(30) % 7
    minutes, passengers = random.integers(0, 400, 30), random.uniform(1, 400, 30)
    expected = np.zeros((days, 7))
    for c, g, m, n in zip(catchment, group, minutes, passengers, strict=True):
        expected[:, g] += reference(n, infectious[:, c], susceptible[:, c], m, 9.0, 0.5)
    found = infectious_on_landing(
        susceptible, infectious, catchment, minutes, passengers, group, 9.0, 0.5
    )
    np.testing.assert_allclose(found, expected, rtol=1e-11)


@pytest.mark.parametrize("value", [0, -1, float("nan")])
def test_an_impossible_parameter_is_refused(value):
    with pytest.raises(InputError, match="infectious_days"):
        Disease(infectious_days=value)
