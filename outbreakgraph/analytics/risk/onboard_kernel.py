"""The compiled loop of the on-board SIR. Apart, because importing Numba takes a second."""

import numpy as np
from numba import njit
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]


@njit(cache=True, nogil=True)
def fly(
    susceptible: Floats,
    infectious: Floats,
    catchment: Integers,
    minutes: Integers,
    group: Integers,
    passengers: Floats,
    beta: float,
    alpha: float,
    landed: Floats,
) -> None:
    """Flights come sorted by catchment and duration. The shares are advanced in place."""
    minute = 0
    for flight in range(len(catchment)):
        if flight and catchment[flight] != catchment[flight - 1]:
            minute = 0
        s, i = susceptible[catchment[flight]], infectious[catchment[flight]]
        while minute < minutes[flight]:
            for day in range(len(i)):
                infected = beta * s[day] * i[day]
                s[day] -= infected
                i[day] += infected - alpha * i[day]
            minute += 1
        arrivals = landed[group[flight]]
        for day in range(len(i)):
            arrivals[day] += passengers[flight] * i[day]
