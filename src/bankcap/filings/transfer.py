"""Download files: resume each, retry it, check it, and only then give it its name.

pooch is not used because it cannot resume within a file or check a git blob's SHA-1.
"""

import hashlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from http import HTTPStatus
from pathlib import Path

import requests
from tenacity import (
    RetryCallState,
    Retrying,
    retry_if_exception_type,
    stop_after_attempt,
    wait_exponential,
)
from urllib3.exceptions import InvalidHeader
from urllib3.util import Retry

from bankcap.errors import BankcapError, InputError
from bankcap.inputs import limits
from bankcap.progress import byte_progress, progress

FIRST_WAIT, LONGEST_WAIT, TIMEOUT = 1.0, 30.0, 60.0  # seconds
PATIENCE = 300.0  # the longest `Retry-After` that is waited out, in seconds
_CHUNK = 16 * 1024
_BUSY = (HTTPStatus.REQUEST_TIMEOUT, HTTPStatus.TOO_MANY_REQUESTS)


class RefusedError(BankcapError):
    """The server does not have this file or will not give it, so asking again is no use."""


class BadAnswerError(BankcapError):
    """The server answered every attempt, but never with this file. It may serve others."""


class _BadAttemptError(Exception):
    """Another attempt may do better, after at least `wait` seconds."""

    def __init__(self, cause: str, wait: float = 0.0) -> None:
        super().__init__(cause)
        self.wait = wait


class _NoConnectionError(_BadAttemptError):
    """The fault is in the connection, so other files would fare no better."""


@dataclass(frozen=True)
class Remote:
    """A file to download. `check` raises an `InputError` if the bytes are not what is wanted."""

    url: str
    path: Path
    git_sha1: str | None = None
    check: Callable[[Path], object] | None = None

    @property
    def part(self) -> Path:
        """The bytes so far. Readers of a folder skip hidden files."""
        return self.path.with_name(f".{self.path.name}.part")

    @property
    def tag(self) -> Path:
        """The server's ETag for those bytes, so that two versions are never spliced."""
        return self.path.with_name(f".{self.path.name}.etag")

    def discard(self) -> None:
        self.part.unlink(missing_ok=True)
        self.tag.unlink(missing_ok=True)


def git_sha1(path: Path) -> str:
    """The name that git gives to these bytes."""
    start = hashlib.sha1(b"blob %d\0" % path.stat().st_size, usedforsecurity=False)
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, lambda: start).hexdigest()


def _resume_headers(remote: Remote) -> dict[str, str]:
    """Resume only where a splice of two versions would be noticed."""
    if not remote.part.exists() or not (remote.git_sha1 or remote.tag.exists()):
        return {}
    headers = {"Range": f"bytes={remote.part.stat().st_size}-"}
    if remote.tag.exists():
        headers["If-Range"] = remote.tag.read_text(encoding="latin-1")
    return headers


def _retry_after(remote: Remote, response: requests.Response) -> float:
    """The seconds that the server asks us to wait, which it gives as a number or a date."""
    try:
        wait = Retry().parse_retry_after(response.headers.get("Retry-After", "0"))
    except InvalidHeader:
        return 0.0
    if wait > PATIENCE:
        raise BankcapError(
            f"{remote.url}: the server asks for a wait of {wait / 60:.0f} minutes or more. "
            "Run the command again after that, to carry on from here."
        )
    return wait


def _offset(remote: Remote, response: requests.Response) -> int:
    """Where in the file this response starts."""
    code, status = response.status_code, f"{response.status_code} {response.reason}"
    if code == HTTPStatus.OK:
        return 0
    held = remote.part.stat().st_size if remote.part.exists() else 0
    if code in (HTTPStatus.PARTIAL_CONTENT, HTTPStatus.REQUESTED_RANGE_NOT_SATISFIABLE):
        if response.headers.get("Content-Range", "").startswith(f"bytes {held}-"):
            return held
        remote.discard()
        raise _BadAttemptError("the server could not resume it")
    if code >= HTTPStatus.INTERNAL_SERVER_ERROR or code in _BUSY:
        raise _BadAttemptError(f"the server answered {status}", _retry_after(remote, response))
    raise RefusedError(f"{remote.url}: the server answered {status}.")


def _receive(session: requests.Session, remote: Remote) -> None:
    # Byte ranges count the bytes as they are sent, so these must not be compressed.
    headers = {"Accept-Encoding": "identity"} | _resume_headers(remote)
    with session.get(remote.url, headers=headers, stream=True, timeout=TIMEOUT) as response:
        size = _offset(remote, response)
        if not size:
            remote.discard()
            tag = response.headers.get("ETag", "")
            if tag.startswith('"') and "Content-Encoding" not in response.headers:
                remote.tag.write_text(tag, encoding="latin-1")
        length = response.headers.get("Content-Length", "")
        total = size + int(length) if length.isdigit() else None
        with remote.part.open("ab") as file, byte_progress(remote.path.name, size, total) as bar:
            for chunk in response.iter_content(_CHUNK):
                size += file.write(chunk)
                bar.update(len(chunk))
                if size > limits.FILE_BYTES:
                    break
    if size > limits.FILE_BYTES:
        remote.discard()
        raise RefusedError(f"{remote.url} is over the limit of {limits.FILE_BYTES:,} bytes.")


def _fault(remote: Remote) -> str | None:
    with remote.part.open("rb") as file:
        head = file.read(1024).removeprefix(b"\xef\xbb\xbf").lstrip()
    if not head:
        return "the server sent an empty file"
    if head.startswith(b"<"):
        return "the server sent a web page in place of the data"
    if remote.git_sha1 and (found := git_sha1(remote.part)) != remote.git_sha1:
        return f"its checksum is {found}, but should be {remote.git_sha1}"
    try:
        if remote.check:
            remote.check(remote.part)
    except InputError as error:
        return f"it is not the expected table ({str(error).rstrip('.')})"
    return None


def _attempt(session: requests.Session, remote: Remote) -> None:
    try:
        _receive(session, remote)
    except requests.Timeout:
        raise _NoConnectionError("the server did not answer in time") from None
    except requests.exceptions.ChunkedEncodingError:
        raise _NoConnectionError("the connection was cut") from None
    except requests.exceptions.SSLError:
        raise _NoConnectionError("no secure connection could be made") from None
    except requests.RequestException as error:
        raise _NoConnectionError(f"the connection failed ({type(error).__name__})") from None
    if fault := _fault(remote):
        remote.discard()
        raise _BadAttemptError(fault)


def _wait(state: RetryCallState) -> float:
    """Twice the last wait, or what the server asked for if that is longer."""
    error = state.outcome and state.outcome.exception()
    asked = error.wait if isinstance(error, _BadAttemptError) else 0.0
    return max(asked, wait_exponential(multiplier=FIRST_WAIT, max=LONGEST_WAIT)(state))


def download(session: requests.Session, remote: Remote, attempts: int) -> None:
    """Put the whole, checked file at `remote.path`, or leave what is there."""
    remote.path.parent.mkdir(parents=True, exist_ok=True)
    retrying = Retrying(
        retry=retry_if_exception_type(_BadAttemptError),
        stop=stop_after_attempt(attempts),
        wait=_wait,
        reraise=True,
    )
    try:
        retrying(_attempt, session, remote)
    except _BadAttemptError as error:
        kind = BankcapError if isinstance(error, _NoConnectionError) else BadAnswerError
        raise kind(
            f"{remote.url} could not be downloaded in {attempts} attempt(s): {error}. "
            "Run the command again to carry on from here."
        ) from None
    remote.part.replace(remote.path)
    remote.discard()


def download_all(
    remotes: Sequence[Remote], refresh: bool, attempts: int, independent: bool = False
) -> list[str]:
    """Each file's status. One that is refused does not stop the others.

    If the files are `independent`, nor does one that the server keeps answering badly.
    """
    own_faults = (RefusedError, BadAnswerError) if independent else (RefusedError,)
    statuses, refused = [], []
    with requests.Session() as session:
        for remote in progress(remotes, "Files"):
            held = remote.path.exists()
            intact = (
                held and remote.git_sha1 is not None and git_sha1(remote.path) == remote.git_sha1
            )
            if intact or (held and not refresh and not remote.git_sha1):
                statuses.append("present")
            elif held and not refresh:
                refused.append(f"{remote.path} has the wrong checksum: --refresh replaces it.")
            else:
                try:
                    download(session, remote, attempts)
                    statuses.append("downloaded")
                except own_faults as error:
                    refused.append(str(error))
    if refused:
        more = f"\nAnd {len(refused) - 5} more." if len(refused) > 5 else ""
        count = f"{len(statuses)} of {len(remotes)} files are in place."
        raise BankcapError("\n".join([count, *refused[:5]]) + more)
    return statuses
