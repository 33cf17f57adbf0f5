"""Proportional fitting of journeys to the passengers of their legs.

It finds a factor for each leg, such that the leg is full when every journey has its weight times
its legs' factors. A nonstop journey's weight is its leg's passengers. Of all the flows that fill
the flights, that is the nearest to the weights in relative entropy.
"""

import numpy as np
from numba import njit

_ROUNDS = 25
_STEP = 0.7  # whole steps overshoot, since a journey's legs all move at once


@njit(cache=True, nogil=True)
def fitted(ways: np.ndarray, weights: np.ndarray, passengers: np.ndarray) -> np.ndarray:
    """The travellers of the ways with stops, whose legs are three rows, the last with -1 for none."""
    factor = np.ones(len(passengers))
    travellers = np.empty(len(weights))
    for _ in range(_ROUNDS):
        wanting = passengers * factor
        for way in range(len(weights)):
            first, second, third = ways[0, way], ways[1, way], ways[2, way]
            travellers[way] = weights[way] * factor[first] * factor[second]
            if third >= 0:
                travellers[way] *= factor[third]
                wanting[third] += travellers[way]
            wanting[first] += travellers[way]
            wanting[second] += travellers[way]
        for leg in range(len(passengers)):
            if wanting[leg] > 0:
                factor[leg] *= (passengers[leg] / wanting[leg]) ** _STEP
    return travellers
