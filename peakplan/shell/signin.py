"""Optional sign-in through OpenID Connect. An [auth] section in the secrets turns it on."""

import streamlit as st

from peakplan.server import sign_ins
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


def person() -> tuple[str, str] | None:
    """The provider, and its lasting name for whoever has signed in."""
    return sign_ins.person(st.user) if sign_ins.required() else None


def admitted() -> bool:
    """Draws the sign-in page for anyone who is not."""
    if not sign_ins.required():
        return True
    if sign_ins.is_current(st.user):
        st.html(_FOLLOW_LINK, unsafe_allow_javascript=True)
        return True
    st.title("Peakplan", anchor=False)
    st.markdown(t("Sign in to go on."))
    st.caption(t("If your sign-in has ended, your unsaved work is kept."))
    st.html(_NOTE_LINK, unsafe_allow_javascript=True)
    if st.button(t("Sign in"), type="primary"):
        st.login()
    return False


def sign_out_button() -> None:
    if sign_ins.required() and st.button(t("Sign out"), type="tertiary"):
        claims = st.user.to_dict()
        st.logout()
        sign_ins.end_all(claims)
