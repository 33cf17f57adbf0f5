"""Saved fits and checkpoints: NumPy archives with a JSON header. Nothing in them is ever run."""

import json
import zipfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from outbreakgraph.errors import InputError
from outbreakgraph.system.files import replacing

FORMAT = 1


def save(path: Path, header: Mapping[str, Any], arrays: Mapping[str, Any]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with replacing(path) as scratch, scratch.open("wb") as stream:
        np.savez(stream, header=json.dumps({"format": FORMAT, **header}), **arrays)


def load(path: Path, *, header_only: bool = False) -> tuple[dict[str, Any], dict[str, np.ndarray]]:
    try:
        with path.open("rb") as stream, np.load(stream, allow_pickle=False) as archive:
            header = json.loads(str(archive["header"]))
            is_newer = header["format"] > FORMAT
            arrays = {}
            if not header_only and not is_newer:
                arrays = {name: archive[name] for name in archive if name != "header"}
    except (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile) as error:
        raise InputError(
            f"{path} is damaged. Delete it, and the fit will be made again."
        ) from error
    if is_newer:
        raise InputError(f"{path} is from a newer outbreakgraph. Upgrade to open it.")
    return header, arrays
