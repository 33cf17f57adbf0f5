"""The SIR epidemic on board, minute by minute, for every flight and day at once.

Each minute is one Euler step of ds/dt = −β s i and di/dt = β s i − α i.

Divided by the number of passengers, the equations depend only on the shares that boarded. So all
the flights from one catchment follow one curve, and each reads it off at its own duration. That
is exact, and leaves a few hundred curves to compute in place of tens of thousands.
"""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
from numpy.typing import NDArray

from outbreakgraph.system.parallel import cores

_MINUTES_PER_DAY = 1440
_DAYS_WITHOUT_KERNEL = 8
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
    beta = beta_per_day / _MINUTES_PER_DAY
    alpha = alpha_per_day / _MINUTES_PER_DAY
    if len(infectious) <= _DAYS_WITHOUT_KERNEL:
        curves = _curves(susceptible, infectious, beta, alpha, minutes.max(initial=0))
        by_day = [
            np.bincount(group, weights=passengers * curves[minutes, day, catchment])
            for day in range(len(infectious))
        ]
        return np.array(by_day, float)
    from outbreakgraph.analytics.risk import onboard_kernel

    # NumPy sorts 16-bit keys in linear time, and both fit.
    order = np.lexsort((minutes.astype(np.uint16), catchment.astype(np.uint16)))
    catchment = np.asarray(catchment, np.int64)[order]
    minutes = np.asarray(minutes, np.int64)[order]
    group = np.asarray(group, np.int64)[order]
    passengers = np.asarray(passengers, float)[order]

    def fly(days: Integers) -> Floats:
        # The kernel wants each catchment's days side by side, in copies that it may change.
        landed = np.zeros((int(group.max(initial=-1)) + 1, len(days)))
        onboard_kernel.fly(
            susceptible=np.array(susceptible[days].T, float, order="C"),
            infectious=np.array(infectious[days].T, float, order="C"),
            catchment=catchment,
            minutes=minutes,
            group=group,
            passengers=passengers,
            beta=beta,
            alpha=alpha,
            landed=landed,
        )
        return landed.T

    # Threads of our own, because Numba's default pool aborts when two callers use it at once.
    threads = max(1, min(cores(), len(infectious) // _DAYS_PER_THREAD))
    days_of_thread = np.array_split(np.arange(len(infectious)), threads)
    with ThreadPoolExecutor(threads) as pool:
        return np.vstack(list(pool.map(fly, days_of_thread)))


def _curves(
    susceptible: Floats, infectious: Floats, beta: float, alpha: float, minutes: int
) -> Floats:
    """The infectious share, by minute, day and catchment. The rates are for a minute.

    These are the kernel's steps in NumPy, which finishes a few days before Numba would have loaded.
    """
    curves = [infectious]
    for _ in range(minutes):
        infected = beta * susceptible * infectious
        susceptible = susceptible - infected
        infectious = infectious + (infected - alpha * infectious)
        curves.append(infectious)
    return np.array(curves)
