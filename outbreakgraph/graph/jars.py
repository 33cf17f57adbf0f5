"""Fetch the jars of Neo4j and GDS once, each checked against its pinned hash.

Both are GPL-3, so they are downloaded and run as a separate process, never redistributed.
"""

import hashlib
import os
import shutil
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass
from pathlib import Path

from filelock import FileLock

from outbreakgraph.errors import DownloadError
from outbreakgraph.settings import cache_folder
from outbreakgraph.system import progress
from outbreakgraph.system.files import sha256_of

_PINS = Path(__file__).with_name("jars.txt")
_TRIES_FOR_A_SOUND_JAR = 3
_DOWNLOADS_AT_ONCE = 8


@dataclass(frozen=True)
class Jar:
    group: str
    artifact: str
    version: str
    classifier: str
    size: int
    sha256: str

    @property
    def name(self) -> str:
        return "-".join(filter(None, [self.artifact, self.version, self.classifier])) + ".jar"

    @property
    def address(self) -> str:
        """Within a Maven repository."""
        return "/".join([*self.group.split("."), self.artifact, self.version, self.name])

    @property
    def path(self) -> Path:
        """Where it is kept. The name is long because some artifact names occur twice."""
        # Neo4j looks for procedures only in its plugins folder.
        has_procedures = self.group == "org.neo4j.gds" and (
            self.artifact.startswith("proc-")
            or self.artifact in {"proc", "alpha-proc", "cypher-aggregation"}
        )
        return Path("plugins" if has_procedures else "lib", f"{self.group}-{self.name}")


def pinned_jars() -> list[Jar]:
    jars = []
    for line in _PINS.read_text().splitlines()[1:]:
        coordinates, size, sha256 = line.split()
        group, artifact, version, classifier = coordinates.split(":")
        jars.append(
            Jar(
                group=group,
                artifact=artifact,
                version=version,
                classifier=classifier,
                size=int(size),
                sha256=sha256,
            )
        )
    return jars


def installation() -> Path:
    """The folder with `lib/` and `plugins/`, after fetching whatever is missing or damaged."""
    folder = cache_folder() / f"neo4j-{hashlib.sha256(_PINS.read_bytes()).hexdigest()[:12]}"
    fetch_missing(pinned_jars(), folder)
    return folder


def fetch_missing(jars: list[Jar], folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    with FileLock(folder / "fetch.lock"):
        missing = [jar for jar in jars if not _is_sound(folder / jar.path, jar)]
        if not missing:
            return
        size = sum(jar.size for jar in missing)
        label = f"Fetching Neo4j and Graph Data Science, once ({size / 1e6:.0f} MB)"
        pool = ThreadPoolExecutor(_DOWNLOADS_AT_ONCE)
        try:
            with progress.task(label, size) as advance:
                for fetched in as_completed([pool.submit(_fetch, jar, folder) for jar in missing]):
                    advance(fetched.result())
        finally:
            pool.shutdown(cancel_futures=True)
            shutil.rmtree(folder / "scratch", ignore_errors=True)


def _is_sound(path: Path, jar: Jar) -> bool:
    return path.is_file() and sha256_of(path) == jar.sha256


def _fetch(jar: Jar, folder: Path) -> int:
    # These are slow to import, and are needed only once.
    from jgo.constants import MAVEN_CENTRAL_URL

    from outbreakgraph.system.download import fetch

    repository = os.environ.get("OUTBREAKGRAPH_MAVEN_MIRROR", "").rstrip("/") or MAVEN_CENTRAL_URL
    scratch = folder / "scratch" / jar.sha256[:16]  # short, since Windows limits a path's length
    try:
        for _ in range(_TRIES_FOR_A_SOUND_JAR):
            scratch.unlink(missing_ok=True)
            fetch(f"{repository}/{jar.address}", scratch, retries=2, retries_if_limited=8)
            if _is_sound(scratch, jar):
                break
        else:
            raise DownloadError(f"What arrived as {jar.name} does not match its pinned SHA-256.")
    except DownloadError as error:
        raise DownloadError(
            f"{error} That is a part of Neo4j. Once it is mended, run the command again; it carries "
            "on where it stopped. Or set OUTBREAKGRAPH_MAVEN_MIRROR to a Maven mirror, or NEO4J_URI "
            "to a server of your own."
        ) from error
    (folder / jar.path).parent.mkdir(exist_ok=True)
    scratch.replace(folder / jar.path)
    return jar.size
