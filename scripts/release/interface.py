"""The Python interface and the command line of this checkout, as data that JSON can hold."""

import dataclasses
import enum
import inspect
import json
from collections.abc import Callable
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

import typer.main

import outbreakgraph as og
from outbreakgraph.cli.app import app

Facts = dict[str, Any]


def python_interface() -> dict[str, Facts]:
    """Each public name, and each member of a public class under a name like `Graph.close`."""
    found: dict[str, Facts] = {}
    for name in dir(og):
        thing = getattr(og, name)
        if not inspect.isclass(thing):
            found[name] = {"is": ["function"], "arguments": _arguments(thing)}
        elif issubclass(thing, Exception):
            found[name] = {"is": [base.__name__ for base in thing.__mro__], "arguments": []}
        else:
            found[name] = {"is": _abilities(thing), "arguments": _arguments(thing)}
            found |= {f"{name}.{member}": facts for member, facts in _members(thing).items()}
    return found


def commands() -> dict[str, Facts]:
    """Each command under its whole name, like `outbreakgraph db backup`."""
    return _command_tree("outbreakgraph", typer.main.get_command(app))


def named_choices() -> dict[str, Any]:
    """The names that are given as text: disease presets, and saved queries with their parameters."""
    queries = {
        row.name: row.parameters.replace(",", " ").split()
        for row in og.saved_queries().itertuples()
    }
    return {"diseases": list(og.diseases()), "queries": queries}


def _abilities(cls: type) -> list[str]:
    abilities = ["class"]
    if dataclasses.is_dataclass(cls):
        abilities.append("dataclass")
    if hasattr(cls, "__enter__"):
        abilities.append("context manager")
    return abilities


def _members(cls: type) -> dict[str, Facts]:
    names = set(dir(cls))
    if dataclasses.is_dataclass(cls):
        names |= {field.name for field in dataclasses.fields(cls)}
    else:
        names |= set(dir(cls()))  # some attributes, such as Graph.home, are set by __init__
    members: dict[str, Facts] = {}
    for name in sorted(names):
        if name.startswith("_"):
            continue
        member = getattr(cls, name, None)
        if inspect.isroutine(member):
            members[name] = {"is": ["method"], "arguments": _arguments(member)}
        else:
            members[name] = {"is": ["attribute"], "arguments": []}
    return members


def _arguments(function: Callable[..., Any]) -> list[Facts]:
    """One that has no `default` is required."""
    arguments = []
    for name, parameter in inspect.signature(function).parameters.items():
        if name == "self":
            continue
        facts = {"name": name, "kind": parameter.kind.description}
        if parameter.default is not parameter.empty:
            facts["default"] = _plain(_default(function, parameter))
        arguments.append(facts)
    return arguments


def _default(function: Callable[..., Any], parameter: inspect.Parameter) -> Any:
    if dataclasses.is_dataclass(function):
        for field in dataclasses.fields(function):
            if field.name == parameter.name and field.default_factory is not dataclasses.MISSING:
                return field.default_factory()
    return parameter.default


def _command_tree(name: str, command: Any) -> dict[str, Facts]:
    flags, positionals = {}, []
    for parameter in command.params:
        if parameter.param_type_name == "argument":
            positionals.append(_parameter(parameter))
            continue
        for spelling in [*parameter.opts, *parameter.secondary_opts]:
            flags[spelling] = _parameter(parameter)
    helps = command.context_settings.get("help_option_names", [])
    found = {name: {"help": helps, "positionals": positionals, "flags": flags}}
    for word, child in getattr(command, "commands", {}).items():
        found |= _command_tree(f"{name} {word}", child)
    return found


def _parameter(parameter: Any) -> Facts:
    """`values` is how many words it takes each time that it is given."""
    is_switch = getattr(parameter, "is_flag", False)
    facts = {
        "takes": _accepted(parameter.type_descriptor.annotation),
        "values": 0 if is_switch else abs(parameter.nargs),
        "repeats": parameter.multiple or parameter.nargs == -1,
    }
    if not parameter.required:
        facts["default"] = _plain(parameter.default)
    return facts


def _accepted(annotation: Any) -> str | list[Any]:
    """A list of choices, or the name of a type."""
    if get_origin(annotation) is Literal:
        return list(get_args(annotation))
    if get_origin(annotation) in (list, tuple):
        return _accepted(get_args(annotation)[0])
    if issubclass(annotation, enum.Enum):
        return [choice.value for choice in annotation]
    if issubclass(annotation, Path):
        return "str"
    return str(annotation.__name__)


def _plain(value: Any) -> Any:
    return json.loads(json.dumps(value, default=str))
