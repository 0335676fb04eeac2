"""How long a sign-in lasts. Streamlit's cookie alone would admit its holder for 30 days."""

import hashlib
import json
import logging
import os
import time
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import streamlit as st

from peakplan.locations import data_folder

Claims = Mapping[str, Any]

# By our clock. The provider's `iat` may be minutes behind it, and so seem to precede a sign-out.
STARTED = "peakplan_signed_in_at"
_DEFAULT_HOURS = 12

_log = logging.getLogger("peakplan")
_unwritten: dict[Path, float] = {}


def required() -> bool:
    """A secrets file that cannot be parsed raises, so that a typo never opens the door."""
    if not any(Path(path).exists() for path in st.get_option("secrets.files")):
        return False
    return "auth" in st.secrets


def person(claims: Claims) -> tuple[str, str] | None:
    if claims.get("is_logged_in"):
        return str(claims.get("iss")), str(claims["sub"])
    return None


def is_current(claims: Claims) -> bool:
    """It is young enough, and the person has not signed out since, in any browser."""
    if not person(claims):
        return False
    started = float(claims.get(STARTED) or claims.get("iat") or 0)
    hours = float(os.environ.get("PEAKPLAN_SIGN_IN_HOURS") or _DEFAULT_HOURS)
    return time.time() - started < hours * 3600 and started > _signed_out_at(claims)


def end_all(claims: Claims) -> None:
    """The time goes in a file, so that a restart does not bring the sign-ins back."""
    record, now = _record(claims), time.time()
    _unwritten[record] = now
    try:
        record.parent.mkdir(parents=True, exist_ok=True)
        record.write_text(repr(now), encoding="ascii")
    except OSError:
        _log.exception("A sign-out was not stored, and holds only until the server restarts")
    else:
        _unwritten.pop(record, None)


def _record(claims: Claims) -> Path:
    digest = hashlib.sha256(json.dumps(person(claims)).encode()).hexdigest()
    return data_folder() / "sign-outs" / digest


def _signed_out_at(claims: Claims) -> float:
    record = _record(claims)
    if when := _unwritten.get(record):
        return when
    try:
        return float(record.read_text(encoding="ascii"))
    except ValueError:  # cut short by a crash
        return record.stat().st_mtime
    except OSError:
        return 0.0
