"""Fetch one file over HTTP, whole or not at all."""

import email.utils
import time
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

import requests

from outbreakgraph.errors import DownloadError
from outbreakgraph.system.files import replacing

_LARGEST_BYTES = 2_000_000_000
_LONGEST_WAIT_SECONDS = 120
_LONGEST_DOWNLOAD_SECONDS = 3600
_LONGEST_BACKOFF_SECONDS = 30
_BLOCK_BYTES = 65_536
_WORTH_RETRYING = {408, 425, 429, 500, 502, 503, 504}


@dataclass(frozen=True)
class Version:
    """What a server calls the version of a file, to ask later whether it has changed."""

    etag: str | None = None
    last_modified: str | None = None


class _PassingError(Exception):
    def __init__(self, cause: str, wait_seconds: float = 0) -> None:
        super().__init__(cause)
        self.wait_seconds = wait_seconds


def fetch(
    url: str, target: Path, *, known: Version | None = None, timeout: float = 30, retries: int = 3
) -> Version | None:
    """Write the reply to `target`, or return None if it is still the `known` version."""
    for attempt in range(retries + 1):
        try:
            return _attempt(url, target, known or Version(), timeout)
        except _PassingError as error:
            failure = error
        if failure.wait_seconds > _LONGEST_WAIT_SECONDS:
            raise _failed(url, f"{failure}, and asks for a wait of {failure.wait_seconds:.0f} s")
        if attempt < retries:
            backoff_seconds = min(0.5 * 2**attempt, _LONGEST_BACKOFF_SECONDS)
            time.sleep(max(failure.wait_seconds, backoff_seconds))
    raise _failed(url, str(failure))


def public_form(url: str) -> str:
    """The address without the parts that may hold a secret."""
    parts = urlsplit(url)
    return f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}{parts.path}"


def _attempt(url: str, target: Path, known: Version, timeout: float) -> Version | None:
    headers = {"If-None-Match": known.etag, "If-Modified-Since": known.last_modified}
    sent = {name: value for name, value in headers.items() if value}
    try:
        with requests.get(url, headers=sent, stream=True, timeout=timeout) as reply:
            if reply.status_code == 304 and sent:
                return None
            answer = f"the server answered {reply.status_code} {reply.reason}".strip()
            if reply.status_code in _WORTH_RETRYING:
                raise _PassingError(answer, _retry_after(reply.headers.get("Retry-After", "")))
            if reply.status_code != 200:
                raise _failed(url, answer)
            _save(reply, url, target)
            return Version(reply.headers.get("ETag"), reply.headers.get("Last-Modified"))
    except requests.Timeout:
        raise _PassingError(f"there was no answer in {timeout:g} s") from None
    except (requests.exceptions.ChunkedEncodingError, requests.exceptions.ContentDecodingError):
        raise _PassingError("the reply was cut off") from None
    except requests.exceptions.SSLError:
        raise _failed(url, "its certificate could not be verified") from None
    except requests.ConnectionError:
        raise _PassingError("the server could not be reached, or stopped answering") from None
    except requests.RequestException as error:
        raise _failed(url, f"the request failed ({type(error).__name__})") from None


def _save(reply: requests.Response, url: str, target: Path) -> None:
    length = reply.headers.get("Content-Length", "")
    if length.isdecimal():
        _check_size(url, int(length))
    deadline = time.monotonic() + _LONGEST_DOWNLOAD_SECONDS
    first = last = b""
    target.parent.mkdir(parents=True, exist_ok=True)
    with replacing(target) as scratch, scratch.open("wb") as output:
        for block in reply.iter_content(_BLOCK_BYTES):
            first = first or block
            last = block
            output.write(block)
            _check_size(url, output.tell())
            if time.monotonic() > deadline:
                raise _failed(url, "the download took over an hour")
        if not first:
            raise _failed(url, "the reply was empty")
        # With no stated length, a dropped connection looks like the end. Archives and JSON show
        # their own damage; for plain text the last line's end is the only sign.
        is_framed = length or "chunked" in reply.headers.get("Transfer-Encoding", "")
        is_text = b"\x00" not in first[:2000] and first.lstrip()[:1] not in b"[{"
        if not is_framed and is_text and not last.endswith((b"\n", b"\r")):
            raise _PassingError("the reply was cut off")


def _check_size(url: str, size: int) -> None:
    if size > _LARGEST_BYTES:
        raise _failed(url, f"it is past the limit of {_LARGEST_BYTES:,} bytes")


def _retry_after(value: str) -> float:
    if value.strip().isdecimal():
        return float(value)
    moment = email.utils.parsedate_tz(value)
    return max(email.utils.mktime_tz(moment) - time.time(), 0) if moment else 0


def _failed(url: str, cause: str) -> DownloadError:
    return DownloadError(f"Could not fetch {public_form(url)}: {cause}.")
