"""The Neo4j server that the product runs for its user, one for each home folder."""

import os
import re
import secrets
import shutil
import socket
import subprocess
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil
from filelock import FileLock

from outbreakgraph.errors import DatabaseError, InputError
from outbreakgraph.graph import jars, server_setup
from outbreakgraph.system import processes, progress
from outbreakgraph.system.files import replacing

_ENTRY_POINT = "org.neo4j.server.CommunityEntryPoint"
_START_SECONDS = 180
_STOP_SECONDS = 90
_PORT_ATTEMPTS = 3
_BOLT_HELLO = bytes.fromhex("6060b017" + "00040405" + "00000404" + "00" * 8)


@dataclass(frozen=True)
class Address:
    uri: str
    username: str
    password: str
    database: str = "neo4j"

    def __repr__(self) -> str:
        return f"Address({self.uri!r})"


class LocalServer:
    """Starting and stopping take a lock, so any number of commands may ask at once."""

    def __init__(self, home: Path) -> None:
        self.home = home
        self.folder = home / "neo4j"
        self.log = self.folder / "logs" / "neo4j.log"
        self._settings = self.folder / "conf" / "neo4j.conf"
        self._pid_file = self.folder / "server.pid"
        self._password_file = self.folder / "password"
        self._lock = FileLock(home / "server.lock")

    def locked(self) -> FileLock:
        """While this is held, no other command starts or stops the server."""
        self.make_folder()
        return self._lock

    def make_folder(self) -> None:
        try:
            self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(
                f"Cannot keep a database in {self.home}: {error.strerror}. Choose another --home."
            ) from error

    def process(self) -> psutil.Process | None:
        """The running server. A recorded id that now belongs to another program does not count."""
        with suppress(OSError, ValueError, psutil.Error):
            recorded = psutil.Process(int(self._pid_file.read_text()))
            if self._is_server(recorded):
                return recorded
        return next(filter(self._is_server, psutil.process_iter()), None)

    def address(self) -> Address:
        password = self._password_file.read_text().strip()
        return Address(uri=f"bolt://127.0.0.1:{self._port()}", username="neo4j", password=password)

    def start(self) -> Address:
        """Make sure that the server answers, and leave it running."""
        with self.locked():
            process = self.process()
            if not (process and self._wait_until_ready(process)):
                installation = jars.installation()
                with progress.task("Starting the database"):
                    self._launch(installation)
            if not self._password_file.exists():
                raise DatabaseError(
                    f"The password file {self._password_file} is gone. Run `outbreakgraph db "
                    "stop`; the next command then sets a new password and keeps the data."
                )
            return self.address()

    def stop(self) -> bool:
        """Stop the server, and say whether it was running."""
        if not self.folder.exists():
            return False
        with self.locked():
            process = self.process()
            if process:
                with progress.task("Stopping the database"):
                    self._end(process)
            self._pid_file.unlink(missing_ok=True)
            return process is not None

    def admin(self, *arguments: str, folder: Path | None = None) -> None:
        """Run neo4j-admin on this server's folder, or on another laid out like it."""
        folder = folder or self.folder
        (folder / "conf").mkdir(parents=True, exist_ok=True)
        (folder / "conf" / "neo4j.conf").touch()
        folders = {"NEO4J_HOME": str(folder), "NEO4J_CONF": f"{folder}/conf"}
        java = server_setup.java_command(jars.installation())
        done = subprocess.run(
            [*java, "-XX:TieredStopAtLevel=1", "org.neo4j.cli.AdminTool", *arguments],
            env=server_setup.java_environment() | folders,
            capture_output=True,
            text=True,
            errors="replace",
        )
        if done.returncode:
            said = (done.stderr.strip() or done.stdout.strip())[-600:]
            raise DatabaseError(f"neo4j-admin {' '.join(arguments[:2])} failed: {said}")

    def _is_server(self, process: psutil.Process) -> bool:
        try:
            command = process.cmdline()
        except psutil.Error:
            return False
        return _ENTRY_POINT in command and f"--home-dir={self.folder}" in command

    def _port(self) -> int:
        return server_setup.written_port(self._settings)

    def _launch(self, installation: Path) -> None:
        server_setup.check_names(self.folder, installation)
        self.log.parent.mkdir(exist_ok=True)
        self._set_password()
        console = self.log.with_name("console.log")
        for _ in range(_PORT_ATTEMPTS):
            server_setup.write_settings(self._settings, installation, port=_free_port(self._port()))
            self.log.unlink(missing_ok=True)
            with console.open("w") as output:
                process = psutil.Popen(
                    [
                        *server_setup.java_command(installation),
                        _ENTRY_POINT,
                        f"--home-dir={self.folder}",
                        f"--config-dir={self._settings.parent}",
                    ],
                    cwd=self.folder,
                    env=server_setup.java_environment(),
                    stdin=subprocess.DEVNULL,
                    stdout=output,
                    stderr=output,
                    **processes.detached(),
                )
            self._pid_file.write_text(str(process.pid))
            if self._wait_until_ready(process):
                return
            logs = [log for log in (console, self.log) if log.exists()]
            said = "".join(log.read_text(errors="replace") for log in logs)
            if "already in use" not in said:  # else the port was taken since it was chosen
                break
        causes = re.findall(r"(?:Caused by: |ERROR |Error: )(.*)", said) or [said.strip()[-300:]]
        raise DatabaseError(f"The database did not start: {causes[-1]} Its log is {self.log}.")

    def _set_password(self) -> None:
        if self._password_file.exists() and (self.folder / "data" / "dbms").exists():
            return
        # The system database holds the old password and no user data; Neo4j builds it anew.
        for part in ("databases/system", "transactions/system", "dbms"):
            shutil.rmtree(self.folder / "data" / part, ignore_errors=True)
        known = self._password_file.read_text().strip() if self._password_file.exists() else ""
        password = known or secrets.token_hex(20)
        server_setup.write_first_password(self.folder, password)
        with replacing(self._password_file, 0o600) as scratch:
            scratch.write_text(password)

    def _wait_until_ready(self, process: psutil.Process) -> bool:
        """False if the process ends first."""
        deadline = time.monotonic() + _START_SECONDS
        while time.monotonic() < deadline:
            if _has_ended(process):
                return False
            if _listens_on(process, self._port()) and _speaks_bolt(self._port()):
                return True
            time.sleep(0.25)  # each look takes time from a server that needs it
        raise DatabaseError(
            f"The database has not answered in {_START_SECONDS} s. Its log is {self.log}. "
            "Run `outbreakgraph db stop`, then try again."
        )

    def _end(self, process: psutil.Process) -> None:
        deadline = time.monotonic() + _STOP_SECONDS
        with suppress(psutil.NoSuchProcess):
            processes.ask_to_end(process)
            while not _has_ended(process):
                if time.monotonic() > deadline:
                    process.kill()
                time.sleep(0.05)


def _has_ended(process: psutil.Process) -> bool:
    try:
        # A zombie whose other threads are still going holds the store's lock for a moment more.
        return process.status() == psutil.STATUS_ZOMBIE and process.num_threads() <= 1
    except psutil.NoSuchProcess:
        return True


def _free_port(preferred: int) -> int:
    """The last port again where possible, so that other tools keep their settings."""
    with socket.socket() as probe:
        if os.name == "posix":
            probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind(("127.0.0.1", preferred))
        except OSError:
            probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


def _listens_on(process: psutil.Process, port: int) -> bool:
    """Tells this server from another program that took its port while it was starting."""
    try:
        return any(link.laddr.port == port for link in process.net_connections("tcp"))
    except psutil.AccessDenied:
        return True
    except psutil.Error:
        return False


def _speaks_bolt(port: int) -> bool:
    try:
        with socket.create_connection(("127.0.0.1", port), timeout=2) as link:
            link.sendall(_BOLT_HELLO)
            return link.recv(4)[-1:] in (b"\x04", b"\x05")
    except OSError:
        return False
