"""What counts as breaking a promise. Each function compares a record with the present, and yields
a sentence for each break. Additions are no break."""

import json
import math

_POSITIONAL = ("positional-only", "positional or keyword")
_VARIADIC = ("variadic positional", "variadic keyword")
_ALSO_READ_BY = {"int": ("float", "str"), "float": ("str",)}
# These two change with any migration: the format's number, and the token that readers watch.
_BOOKKEEPING = {"Store": "format", "Revision": "token"}


def in_python(released, present):
    for name, old in released.items():
        if name not in present:
            yield f"{name} is gone"
            continue
        for nature in old["is"]:
            if nature not in present[name]["is"]:
                yield f"{name} is no longer a {nature}"
        yield from _in_arguments(name, old["arguments"], present[name]["arguments"])


def _in_arguments(function, released, present):
    by_name = {argument["name"]: argument for argument in present}
    for position, old in enumerate(released):
        what = f"{function}: the argument {old['name']}"
        new = by_name.pop(old["name"], None)
        if new is None:
            yield f"{what} is gone"
            continue
        if new["kind"] not in (old["kind"], "positional or keyword"):
            yield f"{what} is now {new['kind']}"
        elif old["kind"] in _POSITIONAL and present.index(new) != position:
            yield f"{what} has moved"
        yield from _in_default(what, old, new)
    for name, added in by_name.items():
        if "default" not in added and added["kind"] not in _VARIADIC:
            yield f"{function}: the new argument {name} is required"


def _in_default(what, old, new):
    if "default" not in old:
        return
    if "default" not in new:
        yield f"{what} is now required"
    elif new["default"] != old["default"]:
        yield f"{what} defaults to {new['default']!r}, not {old['default']!r}"


def in_commands(released, present):
    for command, old in released.items():
        if command not in present:
            yield f"{command} is gone"
            continue
        for spelling in old["help"]:
            if spelling not in present[command]["help"]:
                yield f"{command}: {spelling} is gone"
        before, now = _parameters(old), _parameters(present[command])
        for name in before:
            if name in now:
                yield from _in_parameter(f"{command}: {name}", before[name], now[name])
            else:
                yield f"{command}: {name} is gone"
        for name in now:
            if name not in before and "default" not in now[name]:
                yield f"{command}: the new {name} is required"


def _parameters(command):
    """A positional argument is known by its place, since no user types its name."""
    numbered = enumerate(command["positionals"], start=1)
    return {f"argument {number}": facts for number, facts in numbered} | command["flags"]


def _in_parameter(what, old, new):
    if new["values"] != old["values"]:
        yield f"{what} takes {new['values']} values, not {old['values']}"
    if old["repeats"] and not new["repeats"]:
        yield f"{what} no longer repeats"
    if not _takes_all(old["takes"], new["takes"]):
        yield f"{what} takes {new['takes']}, not {old['takes']}"
    yield from _in_default(what, old, new)


def _takes_all(old, new):
    """Each is a list of choices or the name of a type."""
    if isinstance(old, list) and isinstance(new, list):
        return set(old) <= set(new)
    if isinstance(old, list):
        return new == "str"
    return new == old or new in _ALSO_READ_BY.get(old, ())


def in_shape(what, old, new):
    if new["type"] != old["type"]:
        yield f"{what} gives a {new['type']}, not a {old['type']}"
        return
    yield from _in_columns(what, old.get("columns", {}), new.get("columns", {}))
    for name, part in old.get("parts", {}).items():
        if name in new["parts"]:
            yield from in_shape(f"{what}.{name}", part, new["parts"][name])
        else:
            yield f"{what}.{name} is gone"


def _in_columns(what, old, new):
    for name, kind in old.items():
        if name not in new:
            yield f"{what}: the column {name} is gone"
        elif kind is not None and new[name] != kind:
            yield f"{what}: the column {name} holds {new[name]}, not {kind}"
    order = [name for name in new if name in old]
    if order != [name for name in old if name in new]:
        yield f"{what}: the columns have moved, to {order}"


def in_values(what, old, new):
    for name, column in old.items():
        if name not in new:
            yield f"{what}: the column {name} is gone"
        elif len(new[name]) != len(column) or not all(map(_is_same, column, new[name])):
            yield f"{what}: {name} is {new[name]}, not {column}"


def _is_same(old, new):
    if isinstance(old, float) and isinstance(new, float):
        return math.isclose(old, new, rel_tol=1e-6, abs_tol=1e-12)
    return old == new


def in_contents(released, present):
    """Each node and relationship needs one of its own that has all its facts, and perhaps more."""
    unclaimed = sorted(_elements(present), key=len)
    for facts in sorted(_elements(released), key=len, reverse=True):
        match = next((candidate for candidate in unclaimed if facts <= candidate), None)
        if match is None:
            yield f"lost or changed: {', '.join(sorted(facts))}"
        else:
            unclaimed.remove(match)


def _elements(contents):
    """A set of facts for each node and relationship. A relationship's include those of its ends."""
    nodes = [_node_facts(node) for node in contents["nodes"]]
    relationships = []
    for relationship in contents["relationships"]:
        facts = {f"[:{relationship['type']}]"} | _property_facts(relationship["properties"])
        for end in ("start", "end"):
            facts |= {f"{end} {fact}" for fact in nodes[relationship[end]]}
        relationships.append(facts)
    return nodes + relationships


def _node_facts(node):
    properties = dict(node["properties"])
    for label, key in _BOOKKEEPING.items():
        if label in node["labels"] and key in properties:
            properties[key] = "any"
    return {f"(:{label})" for label in node["labels"]} | _property_facts(properties)


def _property_facts(properties):
    return {f"{key}={json.dumps(value)}" for key, value in properties.items()}
