"""Optional sign-in through OpenID Connect. An [auth] section in the secrets turns it on."""

from pathlib import Path

import streamlit as st

from peakplan.language import t


def _required() -> bool:
    """A secrets file that cannot be parsed raises, so that a typo never opens the door."""
    if not any(Path(path).exists() for path in st.get_option("secrets.files")):
        return False
    return "auth" in st.secrets


def admitted() -> bool:
    """Draws the sign-in page for anyone who is not."""
    if not _required() or st.user.get("is_logged_in"):
        return True
    st.title("Peakplan", anchor=False)
    st.markdown(t("Sign in to go on. If you followed a link to a study, open it again afterwards."))
    if st.button(t("Sign in"), type="primary"):
        st.login()
    return False


def sign_out_button() -> None:
    if _required() and st.button(t("Sign out"), type="tertiary"):
        st.logout()
