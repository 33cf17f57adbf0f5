"""The travel into one place on one day, as it is and under any measure."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from outbreakgraph.analytics.risk.imported import Boarding
from outbreakgraph.analytics.risk.scenario import Scenario
from outbreakgraph.studies import journeys
from outbreakgraph.studies.exposure import expose
from outbreakgraph.studies.place_names import Named
from outbreakgraph.studies.risk_tables import Question, as_table, sums
from outbreakgraph.studies.study import Study


@dataclass(frozen=True)
class Inbound:
    study: Study
    target: Named
    scope: str

    def direct_risk(self, by: str, scenario: Scenario | None = None) -> pd.DataFrame:
        """The table that `risk` gives for direct flights into the target."""
        question = Question(by=by, scope=self.scope, target=self.target)
        return as_table(sums(expose(self.study, scenario), question), self.study.days, total=False)

    def connected_risk(self, scenario: Scenario | None = None) -> float:
        """The infectious whose journeys end at the target."""
        exposure = expose(self.study, scenario)
        legs = exposure.changed_legs(self.study.legs_of_day("all"))
        return float(self.connected_risk_by_day(legs, exposure.changed)[0])

    def connected_risk_by_day(self, legs: pd.DataFrame, boarders: Boarding) -> np.ndarray:
        """The same for each day of `boarders`, all on these legs."""
        airports = self.study.airports
        travel = journeys.travel(legs, boarders, slice(None), only_risk=True)
        countries, _ = pd.factorize(airports["country"])
        pairs = journeys.counted_pairs(countries, self.scope, self.target.holds(airports))
        return travel.risk @ travel.journeys.exits.sum(axis=1, where=pairs)
