"""Opening the database, and controlling the built-in one."""

from collections.abc import Callable
from pathlib import Path

from outbreakgraph.errors import InputError
from outbreakgraph.graph import backups
from outbreakgraph.graph.connection import (
    FORMAT,
    Graph,
    gds_version,
    local_server,
    outside_address,
    run,
)
from outbreakgraph.graph.server import LocalServer
from outbreakgraph.settings import StrPath


def connect(home: StrPath | None = None) -> Graph:
    """Open the database in `home` or OUTBREAKGRAPH_HOME, starting its server if need be.

    NEO4J_URI, NEO4J_USERNAME, NEO4J_PASSWORD and NEO4J_DATABASE choose an outside server instead.
    """
    graph = Graph(home)
    _ = graph.driver
    return graph


def stop() -> bool:
    return built_in_server(Graph()).stop()


def status() -> dict[str, object]:
    """Starts nothing."""
    graph = Graph()
    server = local_server(graph)
    process = server.process() if server else None
    if server and not process:
        return {"state": "stopped", "home": str(graph.home)}
    agent = graph.driver.get_server_info().agent
    facts: dict[str, object] = {"state": "running", "uri": environment()["NEO4J_URI"]}
    if process:
        facts |= {"home": str(graph.home), "pid": process.pid}
    return facts | {
        "neo4j": agent.removeprefix("Neo4j/"),
        "gds": gds_version(graph.driver, graph.database) or "missing",
        "format": run(graph, "store/format")[0][0],
    }


def environment() -> dict[str, str]:
    address = outside_address() or built_in_server(connect()).address()
    return {
        "NEO4J_URI": address.uri,
        "NEO4J_USERNAME": address.username,
        "NEO4J_PASSWORD": address.password,
        "NEO4J_DATABASE": address.database,
    }


def built_in_server(graph: Graph) -> LocalServer:
    if server := local_server(graph):
        return server
    raise InputError(
        "NEO4J_URI names an outside server, which this command does not control. Use that "
        "server's own tools, or unset NEO4J_URI to reach the built-in one."
    )


def backup(target: Path) -> None:
    graph = Graph()
    server = built_in_server(graph)
    if not target.parent.is_dir():
        raise InputError(f"Cannot write {target}: there is no such folder.")
    if target.is_dir():
        raise InputError(f"Cannot write {target}: it is a folder itself.")
    if not (server.folder / "data").exists():
        raise InputError(f"There is no database in {graph.home} to back up.")
    was_running = server.process() is not None
    run(graph, "store/lock", write=True, format=FORMAT)  # lets a load that is under way finish
    try:
        backups.back_up(graph, server, target)
    finally:
        if was_running:
            server.start()


def restore(source: Path, agree: Callable[[], None]) -> Path | None:
    """`agree` is called once the backup has passed its checks, if there is a database to replace."""
    graph = Graph()
    server = built_in_server(graph)
    with backups.unpacked(server, source) as data:
        if (server.folder / "data").exists():
            agree()
        kept = backups.swap_in(graph, server, data)
    connect()
    return kept
