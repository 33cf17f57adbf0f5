"""Read a TOML file into a dataclass, refusing unknown keys and wrong types."""

import dataclasses
import json
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, TypeVar, get_args, get_type_hints

from outbreakgraph.errors import InputError
from outbreakgraph.settings import StrPath
from outbreakgraph.system.phrases import did_you_mean, listed, quoted

T = TypeVar("T")

_LARGEST_BYTES = 1_000_000
_EXPECTED = {
    "bool": "true or false",
    "float": "a number",
    "int": "a whole number",
    "string": "text in quotation marks",
    "tuple": "a list in square brackets",
    "dict": "a table",
    "dataclass": "a table",
}


def read_toml(path: StrPath, model: type[T], **defaults: Any) -> T:
    try:
        with Path(path).expanduser().open("rb") as stream:
            content = stream.read(_LARGEST_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot read it ({error.strerror}).") from error
    return parse_toml(content, Path(path).name, model, **defaults)


def parse_toml(content: bytes, source: str, model: type[T], **defaults: Any) -> T:
    from pydantic import TypeAdapter, ValidationError

    if len(content) > _LARGEST_BYTES:
        raise InputError(f"{source}: this is past the limit of {_LARGEST_BYTES:,} bytes.")
    try:
        document = defaults | tomllib.loads(_decoded(content))
    except (ValueError, RecursionError) as error:
        raise InputError(f"{source}: this is not valid TOML. {error}.") from None
    try:
        # By way of JSON, where strict checking still lets a table fill a dataclass.
        return TypeAdapter(model).validate_json(json.dumps(document, default=str), strict=True)
    except ValidationError as error:
        raise InputError(f"{source}: {_problem(dict(error.errors()[0]), model)}") from None


def _decoded(content: bytes) -> str:
    if content[:2] in (b"\xff\xfe", b"\xfe\xff"):
        text = content.decode("utf-16")
    else:
        try:
            text = content.decode("utf-8-sig")
        except UnicodeDecodeError:
            text = content.decode("cp1252", "replace")
    return "\n".join(text.rstrip("\x1a").splitlines())


def _problem(error: dict[str, Any], model: type) -> str:
    key = ".".join(str(part + 1) if isinstance(part, int) else part for part in error["loc"])
    if error["type"] == "unexpected_keyword_argument":
        inside = get_type_hints(model)[error["loc"][0]] if len(error["loc"]) > 1 else model
        owner = next(_models(inside))
        known = [field.name for field in dataclasses.fields(owner)]
        hint = did_you_mean(str(error["loc"][-1]), known) or f" The keys are {listed(known, 20)}."
        return f"there is no key called {quoted(key)}.{hint}"
    if error["type"] == "value_error":
        cause = str(error["ctx"]["error"])
        return f"in {key}, {cause}" if key else cause
    if error["type"].startswith("missing"):
        return f"the key {quoted(key)} is missing."
    expected = _EXPECTED.get(error["type"].split("_")[0])
    if expected:
        return f"{key} is {quoted(error['input'])}, but must be {expected}."
    return f"{key}: {error['msg']}."


def _models(hint: Any) -> Iterator[Any]:
    """A dataclass, and those inside it."""
    if dataclasses.is_dataclass(hint):
        yield hint
        inner_hints = tuple(get_type_hints(hint).values())
    else:
        inner_hints = get_args(hint)
    for inner in inner_hints:
        yield from _models(inner)
