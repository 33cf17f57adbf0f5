"""The SIR epidemic on board, minute by minute, for every flight and day at once.

Divided by the number of passengers, the equations depend only on the shares that boarded. So all
the flights from one catchment follow one curve, and each reads it off at its own duration. That
is exact, and leaves a few hundred curves to compute in place of tens of thousands.
"""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
from numpy.typing import NDArray

from outbreakgraph.system.parallel import cores

_MINUTES_PER_DAY = 1440
_DAYS_PER_THREAD = 16  # fewer would not fill the vector registers

Floats = NDArray[np.float64]
Integers = NDArray[np.integer]


def infectious_on_landing(
    susceptible: Floats,
    infectious: Floats,
    catchment: Integers,
    minutes: Integers,
    passengers: Floats,
    group: Integers,
    beta_per_day: float,
    alpha_per_day: float,
) -> Floats:
    """Infectious passengers landed, as a matrix of days by groups.

    The shares at boarding are matrices of days by catchments. The other arrays have an entry for
    each flight; `group` says which column of the result the flight is added to.
    """
    order = np.lexsort((minutes, catchment))
    catchment, minutes, group = (
        np.asarray(a, np.int64)[order] for a in (catchment, minutes, group)
    )
    seated = np.asarray(passengers, float)[order]
    rates = beta_per_day / _MINUTES_PER_DAY, alpha_per_day / _MINUTES_PER_DAY
    if len(infectious) == 1:
        return _one_day(susceptible[0], infectious[0], catchment, minutes, group, seated, *rates)[
            None
        ]
    from outbreakgraph.analytics.risk import onboard_kernel

    def fly(days: Integers) -> Floats:
        landed = np.zeros((int(group.max(initial=-1)) + 1, len(days)))
        s, i = (np.array(share[days].T, float, order="C") for share in (susceptible, infectious))
        onboard_kernel.fly(s, i, catchment, minutes, group, seated, *rates, landed)
        return landed.T

    # Threads of our own, because Numba's default pool aborts when two callers use it at once.
    threads = max(1, min(cores(), len(infectious) // _DAYS_PER_THREAD))
    with ThreadPoolExecutor(threads) as pool:
        return np.vstack(list(pool.map(fly, np.array_split(np.arange(len(infectious)), threads))))


def _one_day(
    s: Floats,
    i: Floats,
    catchment: Integers,
    minutes: Integers,
    group: Integers,
    passengers: Floats,
    beta: float,
    alpha: float,
) -> Floats:
    """The same steps in NumPy, which finishes one day before Numba would have loaded."""
    curves = [i]
    for _ in range(minutes.max(initial=0)):
        infected = beta * s * i
        s, i = s - infected, i + (infected - alpha * i)
        curves.append(i)
    return np.bincount(group, passengers * np.array(curves)[minutes, catchment]).astype(float)
