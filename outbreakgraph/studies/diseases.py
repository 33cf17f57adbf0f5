"""Which disease is meant: a preset, a file or an object."""

from dataclasses import replace
from pathlib import Path

from outbreakgraph.analytics.risk.disease import Disease
from outbreakgraph.errors import InputError
from outbreakgraph.loaders.toml_file import read_toml
from outbreakgraph.settings import StrPath
from outbreakgraph.system.phrases import listed, quoted

DiseaseChoice = Disease | StrPath | None

_PRESETS = Path(__file__).parents[1] / "diseases"


def diseases() -> dict[str, Disease]:
    """The presets, by the name that `disease=` takes. Their files say which numbers are assumed."""
    return {path.stem: read_toml(path, Disease) for path in sorted(_PRESETS.glob("*.toml"))}


def as_disease(choice: DiseaseChoice, under_reporting: float | None = None) -> Disease:
    """The disease that is meant, with any other `under_reporting` in place of its own."""
    disease = _chosen(choice)
    return disease if under_reporting is None else replace(disease, under_reporting=under_reporting)


def _chosen(choice: DiseaseChoice) -> Disease:
    if choice is None:
        return Disease()
    if isinstance(choice, Disease):
        return choice
    if Path(choice).expanduser().is_file():
        return read_toml(choice, Disease, name=Path(choice).stem)
    presets = diseases()
    name = str(choice).lower().removeprefix("pandemic").strip(" -")  # as in "Pandemic influenza"
    if name not in presets:
        raise InputError(
            f"--disease is {listed(presets)} or a TOML file, and there is no file {quoted(choice)}."
        )
    return presets[name]
