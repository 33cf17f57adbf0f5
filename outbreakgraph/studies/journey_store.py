"""Solved journeys and their trips, kept in memory and in the cache folder.

Each is kept under a hash of all that it rests on.
"""

import contextlib
import hashlib
import threading
import zipfile
from collections import OrderedDict
from collections.abc import Callable
from pathlib import Path
from typing import Any, Generic, TypeVar

import numpy as np
import pandas as pd

from outbreakgraph.analytics.travel.journeys import MODEL_VERSION, Journeys, Trips
from outbreakgraph.settings import cache_folder
from outbreakgraph.system import progress
from outbreakgraph.system.files import replacing

_KEPT_IN_MEMORY = 3
_KEPT_ON_DISK = 4  # the world's journeys take about 130 MB a period
_LEGS_WORTH_A_FILE = 2000

T = TypeVar("T", Journeys, Trips)


class Store(Generic[T]):
    def __init__(self, kind: type[T]) -> None:
        self._kind: type[T] = kind
        self._name = kind.__name__.lower()
        self._memory: OrderedDict[str, T] = OrderedDict()
        self._lock = threading.Lock()

    def kept(self, legs: pd.DataFrame, airports: pd.DataFrame, make: Callable[[], T]) -> T:
        """What `make` gives, worked out only once. It must rest on nothing but these tables."""
        key = _key(legs, airports)
        with self._lock:
            if key not in self._memory:
                is_quick = len(legs) < _LEGS_WORTH_A_FILE
                self._memory[key] = make() if is_quick else self._on_disk(key, make)
            self._memory.move_to_end(key)
            if len(self._memory) > _KEPT_IN_MEMORY:
                self._memory.popitem(last=False)
            return self._memory[key]

    def _on_disk(self, key: str, make: Callable[[], T]) -> T:
        """A missing or damaged file is made again, and a full or locked folder costs only time."""
        path = cache_folder() / self._name / f"{key}.npz"
        with contextlib.suppress(OSError, ValueError, TypeError, EOFError, zipfile.BadZipFile):
            return self._kind(**_read(path))
        with progress.task(f"Working out the network's {self._name}, once"):
            made = make()
        with contextlib.suppress(OSError):
            _write(path, vars(made))
        return made


JOURNEYS, TRIPS = Store(Journeys), Store(Trips)


def _key(legs: pd.DataFrame, airports: pd.DataFrame) -> str:
    countries, _ = pd.factorize(airports["country"])
    digest = hashlib.sha256(str(MODEL_VERSION).encode())
    for values in (legs, airports[["latitude", "longitude"]], countries):
        digest.update(np.asarray(values, float).tobytes())
    return digest.hexdigest()[:32]


def _read(path: Path) -> dict[str, np.ndarray]:
    with path.open("rb") as stream, np.load(stream, allow_pickle=False) as saved:
        arrays = dict(saved)
    with contextlib.suppress(OSError):
        path.touch()  # the least recently used are the ones to go
    return arrays


def _write(path: Path, arrays: dict[str, Any]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with replacing(path) as scratch, scratch.open("wb") as stream:
        np.savez(stream, **arrays)
    oldest_first = sorted(path.parent.glob("[!.]*.npz"), key=lambda file: file.stat().st_mtime)
    for file in oldest_first[:-_KEPT_ON_DISK]:
        file.unlink(missing_ok=True)
