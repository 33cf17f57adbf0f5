"""The travel into one place on one day, as it is and under any measure."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from outbreakgraph.analytics.decisions.route_values import Entries
from outbreakgraph.analytics.risk import imported
from outbreakgraph.analytics.risk.imported import Boarding
from outbreakgraph.analytics.travel import traffic
from outbreakgraph.studies.exposure import Exposure, expose
from outbreakgraph.studies.journeys import Travel, travel_on
from outbreakgraph.studies.place_names import Named
from outbreakgraph.studies.risk_tables import Question, as_table, sums
from outbreakgraph.studies.study import Study


@dataclass(frozen=True)
class Inbound:
    study: Study
    target: Named
    scope: str

    @cached_property
    def exposure(self) -> Exposure:
        return expose(self.study)

    @cached_property
    def travel(self) -> Travel:
        """The journeys that end at the target."""
        airports = self.study.airports
        everywhere = travel_on(self.study.legs_of_day("all"), airports)
        return everywhere.of_scope(self.scope, self.target.holds(airports))

    @cached_property
    def routes(self) -> pd.DataFrame:
        """The legs into the target that could be closed, under their positions among all legs.

        The columns are id, name, passengers, and the source country.
        """
        airports = self.study.airports
        legs = traffic.of_scope(self.travel.legs, airports["country"], self.scope)
        legs = legs[self.target.holds(airports)[legs["destination"]] & (legs["passengers"] > 0)]
        route, labels = imported.groups(legs, airports, "route")
        return (
            labels.iloc[route]
            .set_axis(legs.index)
            .assign(
                passengers=legs["passengers"],
                source=airports["country"].to_numpy()[legs["origin"]],
            )
        )

    def entries(self, rebook: float) -> Entries:
        journeys = self.travel.journeys
        count = len(journeys.trip)
        risk = self.travel.landed(
            journeys.travellers, self.exposure.usual, slice(None), np.arange(count), count
        )[0]
        route_of_leg = np.full(len(self.travel.legs) + 1, -1)  # the last stands for no leg
        route_of_leg[self.routes.index] = np.arange(len(self.routes))
        return Entries(
            routes=route_of_leg[journeys.legs[:, risk > 0]],
            trip=journeys.trip[risk > 0],
            risk=risk[risk > 0],
            passengers=self.routes["passengers"].to_numpy(),
            rebook=rebook,
        )

    def direct_risk(self, by: str, exposure: Exposure) -> pd.DataFrame:
        """The table that `risk` gives for direct flights into the target."""
        question = Question(by=by, scope=self.scope, target=self.target)
        return as_table(sums(exposure, question), self.study.days, total=False)

    def connected_risk(self, exposure: Exposure) -> float:
        """The infectious whose journeys end at the target."""
        travellers = self.travel.journeys.travellers
        if exposure.measures:
            travellers = self.travel.travellers_under(exposure.measures)
        return float(self.daily_risk(travellers, exposure.changed)[0])

    def daily_risk(self, travellers: np.ndarray, boarders: Boarding) -> np.ndarray:
        """The infectious among these travellers, on each day of `boarders`."""
        one_group = np.zeros(len(travellers), int)
        return self.travel.landed(travellers, boarders, slice(None), one_group, 1)[:, 0]
