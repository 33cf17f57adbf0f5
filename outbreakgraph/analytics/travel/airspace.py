"""Routes cut by closed airspace, for the days on which it was closed."""

import numpy as np
import pandas as pd

_DAY = pd.Timedelta(days=1)


def restricted(
    routes: pd.DataFrame, restrictions: pd.DataFrame, country_of: pd.Series
) -> pd.DataFrame:
    """Routes with `first` and `last`, split where a restriction begins or ends.

    Only the share `open` of the seats is left while it holds; a route with none has no row then.
    """
    for rule in restrictions.to_dict("records"):
        overlaps = (routes["first"] <= rule["last"]) & (routes["last"] >= rule["first"])
        hit = overlaps & _joins(routes, rule["between"], rule["other"], country_of)
        cut = routes[hit]
        before = cut.assign(last=rule["first"] - _DAY)
        after = cut.assign(first=rule["last"] + _DAY)
        during = cut.assign(
            first=cut["first"].clip(lower=rule["first"]),
            last=cut["last"].clip(upper=rule["last"]),
            seats=cut["seats"] * rule["open"],
        )
        parts = pd.concat([before, during, after])
        parts = parts[(parts["first"] <= parts["last"]) & (parts["seats"] > 0)]
        routes = pd.concat([routes[~hit], parts], ignore_index=True)
    return routes


def _joins(
    routes: pd.DataFrame, between: set[str], other: set[str], country_of: pd.Series
) -> np.ndarray:
    """Which routes join the two sets, either way. With no `other`, which touch the first."""

    def lies_in(end: str, names: set[str]) -> np.ndarray:
        is_named = country_of.isin(names) | ("airport:" + country_of.index).isin(names)
        return routes[end].isin(country_of.index[is_named]).to_numpy()

    leaves, arrives = lies_in("origin", between), lies_in("destination", between)
    if not other:
        return leaves | arrives
    return (leaves & lies_in("destination", other)) | (arrives & lies_in("origin", other))
