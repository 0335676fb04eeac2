"""The name under which this person saves: the one that they signed in with, or gave once."""

from contextlib import suppress

import streamlit as st

from forecasting import InputError
from peakplan.shell import autosave, runtime, signin
from peakplan.wording.language import t

_LONGEST = 80
_ASKED = "author"


def name() -> str:
    """Empty until someone who is not signed in has given one."""
    if signed_in := signed_in_name():
        return signed_in
    with suppress(InputError):  # a database that is out of use is told of when it matters
        return autosave.storage().drafts.person()
    return ""


def signed_in_name() -> str:
    claims = ("name", "preferred_username", "email") if signin.person() else ()
    return next((str(st.user[claim]) for claim in claims if st.user.get(claim)), "")


def ask() -> None:
    """A field for a form, unless the name is known. The form's callback calls `take_answer`."""
    if not name():
        st.text_input(t("Your name"), key=_ASKED, max_chars=_LONGEST)


def take_answer() -> None:
    if _ASKED in runtime.values() and not name():
        remember(runtime.values()[_ASKED])


def remember(typed: str) -> None:
    autosave.storage().drafts.call_person(" ".join(typed.split())[:_LONGEST])
