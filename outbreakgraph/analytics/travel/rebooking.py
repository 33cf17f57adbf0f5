"""What travellers do when their flights are closed: a share rebooks, and the rest stay at home."""

import numpy as np

from outbreakgraph.analytics.travel.journeys import Journeys, share_of


def after_closures(
    journeys: Journeys, still_open: np.ndarray, untouched: np.ndarray, rebook: float
) -> np.ndarray:
    """The travellers of each journey once flights are closed.

    By leg, `still_open` is the share of its passengers that may fly, and `untouched` the share on
    flights that no closure touches. A journey keeps the share of its most closed leg. Of those who
    are turned away, `rebook` make the same trip on untouched flights, in proportion to those
    journeys' usual travellers; seats are assumed to be found. If the trip has none, all stay home.
    So no trip ever gains travellers.
    """
    kept = journeys.travellers * journeys.least(still_open)
    turned_away = journeys.by_trip(journeys.travellers - kept)
    offered = journeys.travellers * journeys.least(untouched)
    rebooked_for_each = share_of(rebook * turned_away, journeys.by_trip(offered))
    return kept + offered * rebooked_for_each[journeys.trip]
