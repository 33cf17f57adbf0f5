"""The comparisons find each kind of break, and let additions pass."""

import pytest

from tests.promises import breaks

GRAPH = {"name": "graph", "kind": "positional or keyword"}
FILE = {"name": "file", "kind": "positional or keyword", "default": None}
SEED = {"name": "seed", "kind": "keyword-only", "default": 0}


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ([GRAPH, FILE, SEED | {"name": "new"}, SEED], []),
        ([GRAPH, FILE], ["the argument seed is gone"]),
        ([GRAPH, FILE | {"name": "new"}, FILE, SEED], ["the argument file has moved"]),
        ([GRAPH, FILE | {"kind": "keyword-only"}, SEED], ["the argument file is now keyword-only"]),
        ([GRAPH, GRAPH | {"name": "file"}, SEED], ["the argument file is now required"]),
        ([GRAPH, FILE, SEED | {"default": 1}], ["the argument seed defaults to 1, not 0"]),
        ([GRAPH, FILE, GRAPH | {"name": "new"}, SEED], ["the new argument new is required"]),
    ],
)
def test_a_function_may_only_gain_optional_arguments(arguments, expected):
    released = {"f": {"is": ["function"], "arguments": [GRAPH, FILE, SEED]}}
    present = {"f": {"is": ["function"], "arguments": arguments}}
    assert list(breaks.in_python(released, present)) == [f"f: {text}" for text in expected]


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({"takes": ["a", "b", "c"]}, []),
        ({"takes": "str"}, []),
        ({"takes": ["a"]}, ["takes ['a'], not ['a', 'b']"]),
        ({"repeats": False}, ["no longer repeats"]),
        ({"values": 2}, ["takes 2 values, not 1"]),
        ({"default": "b"}, ["defaults to 'b', not 'a'"]),
    ],
)
def test_a_flag_may_only_accept_more(change, expected):
    flag = {"takes": ["a", "b"], "values": 1, "repeats": True, "default": "a"}
    released = {"c": {"help": [], "positionals": [], "flags": {"--by": flag}}}
    present = {"c": {"help": [], "positionals": [], "flags": {"--by": flag | change}}}
    assert list(breaks.in_commands(released, present)) == [f"c: --by {text}" for text in expected]


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        ({"id": "str", "new": "str", "risk": "float"}, []),
        ({"id": "str"}, ["the column risk is gone"]),
        ({"id": "str", "risk": "integer"}, ["the column risk holds integer, not float"]),
        ({"risk": "float", "id": "str"}, ["the columns have moved, to ['risk', 'id']"]),
    ],
)
def test_a_table_may_only_gain_columns(columns, expected):
    released = {"type": "DataFrame", "columns": {"id": "str", "risk": "float"}}
    present = {"type": "DataFrame", "columns": columns}
    assert list(breaks.in_shape("f", released, present)) == [f"f: {text}" for text in expected]


def database(format=1, ends=(1, 1), **place):
    nodes = [
        {"labels": ["Store"], "properties": {"format": format}},
        {"labels": ["Place"], "properties": {"id": "ITA"} | place},
        {"labels": ["Place"], "properties": {"id": "ESP"}},
    ]
    links = [{"start": 2, "type": "INFECTED", "end": end, "properties": {}} for end in ends]
    return {"nodes": nodes, "relationships": links}


@pytest.mark.parametrize(
    ("present", "lost"),
    [
        (database(format=2, name="Italy"), 0),
        (database(ends=(1,)), 1),
        (database(ends=(1, 2)), 1),
        (database(id="IT"), 3),  # the place, and both relationships to it
    ],
)
def test_a_migration_may_only_add_to_a_database(present, lost):
    assert len(list(breaks.in_contents(database(), present))) == lost
