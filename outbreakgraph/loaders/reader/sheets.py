"""Open a file of any supported type, told by its content, as one or more sheets."""

import gzip
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from typing import IO

from outbreakgraph.errors import InputError
from outbreakgraph.loaders.reader import limits, text, typed
from outbreakgraph.loaders.reader.table import Sheet

_DAMAGE = (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError, NotImplementedError)
_MOST_NESTING = 2
_BLOCK_BYTES = 4 * 2**20
# How each type of file starts.
_PARQUET = b"PAR1"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_GZIP = b"\x1f\x8b"
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")


def is_data(name: str) -> bool:
    """False for the notes and hidden files that travel with data in folders and archives."""
    path = PurePosixPath(name.lower())
    return not (
        path.name.startswith((".", "~$", "readme", "license", "licence"))
        or "__macosx" in path.parts
        or path.suffix in {".md", ".pdf", ".png", ".jpg", ".toml", ".html", ".py", ".docx"}
    )


def sheets(path: Path, source: str, encoding: str | None, depth: int = 0) -> Iterator[Sheet]:
    """Each sheet must be read before the next is asked for."""
    size = path.stat().st_size
    limits.check(source, size, limits.FILE_BYTES, "bytes")
    with path.open("rb") as stream:
        magic = stream.read(4)
    if magic == _PARQUET:
        yield typed.parquet_sheet(path, source)
    elif magic == _OLD_EXCEL:
        yield from typed.workbook_sheets(path, source)
    elif magic.startswith(_GZIP) or magic in _ZIP:
        limits.check(source, depth + 1, _MOST_NESTING, "archives, one inside another")
        unpack = _zipped if magic in _ZIP else _gzipped
        try:
            yield from unpack(path, source, encoding, depth + 1)
        except _DAMAGE as error:
            raise InputError(
                f"{source}: the archive is damaged or cut off ({error}). Fetch or save it again."
            ) from error
    else:
        yield text.text_sheet(path, source, encoding)


def _gzipped(path: Path, source: str, encoding: str | None, depth: int) -> Iterator[Sheet]:
    with gzip.open(path) as stream, _unpacked(stream, source, path.stat().st_size) as inner:
        yield from sheets(inner, source, encoding, depth)


def _zipped(path: Path, source: str, encoding: str | None, depth: int) -> Iterator[Sheet]:
    try:
        archive = zipfile.ZipFile(path)
    except (ValueError, OSError) as error:
        raise zipfile.BadZipFile(error) from error
    with archive:
        members = [member for member in archive.infolist() if member.filename[-1:] != "/"]
        limits.check(source, len(members), limits.ARCHIVE_MEMBERS, "files in an archive")
        limits.check_unpacked(source, sum(m.file_size for m in members), path.stat().st_size)
        if any(member.flag_bits & 1 for member in members):
            raise InputError(f"{source}: the archive has a password. Unpack it first.")
        if any(member.header_offset < 0 for member in members):
            raise zipfile.BadZipFile("its list of files is wrong")
        if {"[Content_Types].xml", "content.xml"} & set(archive.namelist()):
            typed.check_workbook_size(archive, source)
            yield from typed.workbook_sheets(path, source)
            return
        for member in sorted(members, key=lambda member: member.filename):
            if is_data(member.filename):
                name = f"{source}/{member.filename}"
                with archive.open(member) as stream, _unpacked(stream, name, member.file_size) as p:
                    yield from sheets(p, name, encoding, depth)


@contextmanager
def _unpacked(stream: IO[bytes] | gzip.GzipFile, source: str, packed: int) -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="outbreakgraph-") as folder:
        path = Path(folder, "unpacked")
        with path.open("wb") as output:
            while block := stream.read(_BLOCK_BYTES):
                output.write(block)
                limits.check_unpacked(source, output.tell(), packed)
        yield path
