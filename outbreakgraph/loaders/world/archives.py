"""Read the World Bank's seats and Virtual Radar Server's callsigns from their archives.

An archive is known by the hash of the members that are read, since GitHub packs a commit anew for
each download and does not promise the same bytes.
"""

import hashlib
import io
import re
import tarfile
import zipfile
import zlib
from dataclasses import dataclass
from pathlib import Path

import pandas as pd
import shapefile

from outbreakgraph.errors import InputError

_LARGEST_BYTES = 100_000_000
_SEATS_MEMBER = "airport_flows.dbf"
_STANDING_MEMBER = re.compile(r"[^/]+/((?:routes|airlines|airports)/schema-01/.*\.csv)")
_DAMAGE = (OSError, EOFError, zlib.error, tarfile.TarError, zipfile.BadZipFile)
_DAYS_A_YEAR = 365

Members = dict[str, bytes]


@dataclass(frozen=True)
class StandingData:
    """One commit of Virtual Radar Server's standing data."""

    routes: pd.DataFrame
    """Callsign, operator, and stops as in EGLL-WSSS-YSSY."""
    operators: pd.DataFrame
    """Name, iata and is_scheduled, by callsign prefix."""
    iata_of_airport: dict[str, str]


def checked_members(path: Path, sha256: str) -> Members:
    """The members that we read, by name. They must have the pinned hash."""
    try:
        members = _zip_members(path) if zipfile.is_zipfile(path) else _tar_members(path)
    except _DAMAGE as error:
        raise InputError(f"{path.name} is damaged, or is not an archive.") from error
    if hash_of(members) != sha256:
        raise InputError(f"What {path.name} holds does not match its pinned SHA-256.")
    return members


def hash_of(members: Members) -> str:
    digest = hashlib.sha256()
    for name in sorted(members):
        digest.update(f"{name}\n{len(members[name])}\n".encode())
        digest.update(members[name])
    return digest.hexdigest()


def read_seats(members: Members) -> pd.DataFrame:
    """Origin, destination and seats a day."""
    with shapefile.Reader(dbf=io.BytesIO(members[_SEATS_MEMBER]), encoding="latin-1") as reader:
        rows = [list(row) for row in reader.iterRecords(fields=["Orig", "Dest", "TotalSeats"])]
    frame = pd.DataFrame(rows, columns=["origin", "destination", "seats"])
    return frame.assign(seats=frame["seats"] / _DAYS_A_YEAR)


def read_standing_data(members: Members) -> StandingData:
    routes = _table(members, "routes", Callsign="callsign", Code="operator", AirportCodes="stops")
    airports = _table(members, "airports", Code="code", IATA="iata")
    operators = _table(
        members,
        "airlines",
        Code="code",
        Name="name",
        IATA="iata",
        PositioningFlightPattern="positioning",
        CharterFlightPattern="charter",
    )
    # A pattern that matches every flight number marks an air force, a maker or a charter firm.
    operators["is_scheduled"] = (operators["positioning"] != ".*") & (operators["charter"] != ".*")
    operators = operators.drop_duplicates("code").set_index("code")
    return StandingData(
        routes=routes,
        operators=operators[["name", "iata", "is_scheduled"]],
        iata_of_airport=dict(
            zip(airports["code"].tolist(), airports["iata"].tolist(), strict=True)
        ),
    )


def _table(members: Members, folder: str, **names: str) -> pd.DataFrame:
    """The files of one folder, which share a header, as one table with these columns renamed."""
    files = [text.partition(b"\n") for name, text in members.items() if name.startswith(folder)]
    header = files[0][0]
    text = b"\n".join([header, *(rows for _, _, rows in files)])
    frame = pd.read_csv(io.BytesIO(text), usecols=list(names), dtype="str", na_filter=False)
    return frame.rename(columns=names)


def _zip_members(path: Path) -> Members:
    with zipfile.ZipFile(path) as archive:
        for member in archive.infolist():
            if member.filename.endswith(_SEATS_MEMBER) and member.file_size <= _LARGEST_BYTES:
                return {_SEATS_MEMBER: archive.read(member)}
    return {}


def _tar_members(path: Path) -> Members:
    members = {}
    with tarfile.open(path, "r:gz") as archive:
        for member in archive:
            if member.offset_data + member.size > _LARGEST_BYTES:
                raise InputError(f"{path.name} is larger than the file that was pinned.")
            wanted = _STANDING_MEMBER.fullmatch(member.name)
            if wanted and member.isfile() and (stream := archive.extractfile(member)):
                members[wanted[1]] = stream.read()
    return members
