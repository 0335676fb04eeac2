"""Optional sign-in through OpenID Connect. An [auth] section in the secrets turns it on."""

from pathlib import Path

import streamlit as st

from peakplan.wording.language import t

# The provider always leads back to the first page, so the tab remembers where it was going.
_NOTE_LINK = """<script>(() => {
    if (location.search || !sessionStorage.getItem("peakplan-link"))
        sessionStorage.setItem("peakplan-link", location.href);
})()</script>"""
_FOLLOW_LINK = """<style>
[data-testid="stElementContainer"]:has(#signed-in) { display: none; }
</style><span id="signed-in"></span><script>(() => {
    const link = sessionStorage.getItem("peakplan-link");
    sessionStorage.removeItem("peakplan-link");
    if (link && link !== location.href) location.replace(link);
})()</script>"""


def _required() -> bool:
    """A secrets file that cannot be parsed raises, so that a typo never opens the door."""
    if not any(Path(path).exists() for path in st.get_option("secrets.files")):
        return False
    return "auth" in st.secrets


def person() -> tuple[str, str] | None:
    """The provider, and its lasting name for whoever has signed in."""
    if _required() and st.user.get("is_logged_in"):
        return str(st.user.get("iss")), str(st.user["sub"])
    return None


def admitted() -> bool:
    """Draws the sign-in page for anyone who is not."""
    if not _required():
        return True
    if person():
        st.html(_FOLLOW_LINK, unsafe_allow_javascript=True)
        return True
    st.title("Peakplan", anchor=False)
    st.markdown(t("Sign in to go on."))
    st.html(_NOTE_LINK, unsafe_allow_javascript=True)
    if st.button(t("Sign in"), type="primary"):
        st.login()
    return False


def sign_out_button() -> None:
    if _required() and st.button(t("Sign out"), type="tertiary"):
        st.logout()
