"""Run the real command in a process of its own, without importing pandas anew each time."""

import multiprocessing
import os
import runpy
import subprocess
import sys
import tempfile
from pathlib import Path
from types import ModuleType

import pytest

_LIBRARIES = [
    "pandas",
    "neo4j",
    "typer",
    "rich.console",
    "requests",
    "scipy.sparse",
    "scipy.special",
    "numba",
]
_LONGEST_SECONDS = 300

if "forkserver" in multiprocessing.get_all_start_methods():
    _PROCESSES = multiprocessing.get_context("forkserver")
    _PROCESSES.set_forkserver_preload(_LIBRARIES)
else:
    _PROCESSES = multiprocessing.get_context("spawn")


def run_command(arguments, *, folder, environment, stdin):
    with tempfile.TemporaryDirectory() as scratch:
        streams = [Path(scratch, name) for name in ("in", "out", "err")]
        for path, text in zip(streams, (stdin, "", ""), strict=True):
            path.write_text(text, encoding="utf-8")
        process = _PROCESSES.Process(target=_become, args=(arguments, folder, environment, streams))
        # A new process would run the main module again, and Streamlit leaves its script there.
        with pytest.MonkeyPatch.context() as patch:
            patch.setitem(sys.modules, "__main__", ModuleType("__main__"))
            process.start()
        process.join(_LONGEST_SECONDS)
        process.kill()
        _, output, errors = (path.read_text(encoding="utf-8") for path in streams)
    return subprocess.CompletedProcess(arguments, process.exitcode, output, errors)


def _become(arguments, folder, environment, streams):
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    sys.stdin = streams[0].open(encoding="utf-8")
    for number in (1, 2):
        os.dup2(os.open(streams[number], os.O_WRONLY), number)
    sys.argv = ["outbreakgraph", *arguments]
    runpy.run_module("outbreakgraph", run_name="__main__", alter_sys=True)
