"""Solved journeys, kept in memory and in the cache folder under a hash of all that they rest on."""

import contextlib
import hashlib
import threading
import zipfile
from collections import OrderedDict
from pathlib import Path

import numpy as np
import pandas as pd

from outbreakgraph.analytics.travel.journeys import MODEL_VERSION, Journeys, solve
from outbreakgraph.settings import cache_folder
from outbreakgraph.system import progress
from outbreakgraph.system.files import replacing

_KEPT_IN_MEMORY = 3
_KEPT_ON_DISK = 4  # the world's take about 130 MB a period
_LEGS_WORTH_A_FILE = 2000

_memory: OrderedDict[str, Journeys] = OrderedDict()
_lock = threading.Lock()


def solved(legs: pd.DataFrame, airports: pd.DataFrame) -> Journeys:
    """What `solve` gives, worked out only once."""
    key = _key(legs, airports)
    with _lock:
        if key not in _memory:
            is_quick = len(legs) < _LEGS_WORTH_A_FILE
            _memory[key] = solve(legs, airports) if is_quick else _on_disk(key, legs, airports)
        _memory.move_to_end(key)
        if len(_memory) > _KEPT_IN_MEMORY:
            _memory.popitem(last=False)
        return _memory[key]


def _key(legs: pd.DataFrame, airports: pd.DataFrame) -> str:
    countries, _ = pd.factorize(airports["country"])
    digest = hashlib.sha256(str(MODEL_VERSION).encode())
    for values in (legs, airports[["latitude", "longitude"]], countries):
        digest.update(np.asarray(values, float).tobytes())
    return digest.hexdigest()[:32]


def _on_disk(key: str, legs: pd.DataFrame, airports: pd.DataFrame) -> Journeys:
    """A file that is missing or damaged is made again, and a full or locked folder costs only time."""
    path = cache_folder() / "journeys" / f"{key}.npz"
    with contextlib.suppress(OSError, ValueError, TypeError, EOFError, zipfile.BadZipFile):
        return _read(path)
    with progress.task("Working out the network's journeys, once"):
        journeys = solve(legs, airports)
    with contextlib.suppress(OSError):
        _write(path, journeys)
    return journeys


def _read(path: Path) -> Journeys:
    with path.open("rb") as stream, np.load(stream, allow_pickle=False) as arrays:
        journeys = Journeys(**arrays)
    with contextlib.suppress(OSError):
        path.touch()  # the least recently used are the ones to go
    return journeys


def _write(path: Path, journeys: Journeys) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with replacing(path) as scratch, scratch.open("wb") as stream:
        np.savez(stream, **vars(journeys))
    oldest_first = sorted(path.parent.glob("[!.]*.npz"), key=lambda file: file.stat().st_mtime)
    for file in oldest_first[:-_KEPT_ON_DISK]:
        file.unlink(missing_ok=True)
