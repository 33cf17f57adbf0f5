"""Distance on the globe."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

_EARTH_RADIUS_KM = 6371.0


def kilometres(
    latitude_a: ArrayLike, longitude_a: ArrayLike, latitude_b: ArrayLike, longitude_b: ArrayLike
) -> NDArray[np.float64]:
    """Great-circle distance between points given in degrees, by the haversine formula."""
    north_a, east_a = _radians(latitude_a), _radians(longitude_a)
    north_b, east_b = _radians(latitude_b), _radians(longitude_b)
    haversine = (
        np.sin((north_b - north_a) / 2) ** 2
        + np.cos(north_a) * np.cos(north_b) * np.sin((east_b - east_a) / 2) ** 2
    )
    return 2 * _EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1)))


def _radians(degrees: ArrayLike) -> NDArray[np.float64]:
    return np.radians(np.asarray(degrees, float))
