"""The container's health check: exits with 0 if the dashboard answers.

The check cannot see the server's flags, so the server leaves its address in PEAKPLAN_ADDRESS_FILE.
"""

import os
from contextlib import suppress
from http.client import HTTPConnection, HTTPException
from pathlib import Path
from urllib.parse import quote, urlsplit

_FILE = "PEAKPLAN_ADDRESS_FILE"


def _url(address: str, port: int, base_path: str) -> str:
    host = {"": "127.0.0.1", "0.0.0.0": "127.0.0.1", "::": "::1"}.get(address, address)
    host = f"[{host}]" if ":" in host else host
    return f"http://{host}:{port}/{quote(base_path.strip('/'))}".rstrip("/")


def leave_address(address: str, port: int, base_path: str) -> None:
    with suppress(KeyError, OSError):
        Path(os.environ[_FILE]).write_text(_url(address, port, base_path), encoding="utf-8")


def problem() -> str | None:
    try:
        url = Path(os.environ[_FILE]).read_text(encoding="utf-8")
    except (KeyError, OSError):
        url = _url("", 8501, os.environ.get("PEAKPLAN_BASE_PATH", ""))
    parts = urlsplit(url)
    try:
        connection = HTTPConnection(parts.netloc, timeout=4)
        connection.request("GET", f"{parts.path}/_stcore/health")
        status = connection.getresponse().status
    except (OSError, HTTPException) as error:
        return f"{url} does not answer: {error}"
    return None if status == 200 else f"{url} answers with status {status}"


if __name__ == "__main__":
    raise SystemExit(problem())
