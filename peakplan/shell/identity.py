"""Whose drafts and recent studies these are: the person's who signed in, or else the browser's."""

import hashlib
import json
import re
import secrets
from html import escape

import streamlit as st

from peakplan.shell import session_state, signin
from peakplan.wording.language import t

COOKIE = "peakplan_browser"
# A page cannot set a cookie from the server, so a script does, and renews it at each visit. Where
# the browser has one that the server did not see, another tab has just set it: one reload takes it.
_REMEMBER = """<style>
html:not([data-forgetful]) [data-testid="stElementContainer"]:has(#no-cookie) { display: none; }
#no-cookie { padding: 0.45rem 0.8rem; border-radius: 0.5rem; background: #ffbd4540; }
</style><div id="no-cookie" role="alert">WARNING</div><script>(() => {
    const [name, id, path] = ARGUMENTS;
    const held = () => document.cookie.match(`(?:^|; )${name}=([\\\\w-]{43})(?:;|$)`)?.[1];
    let kept = false;
    try {
        if (!held() || held() === id) {
            const secure = location.protocol === "https:" ? "; secure" : "";
            const life = `max-age=${400 * 86400}`;
            document.cookie = `${name}=${id}; path=${path}; ${life}; samesite=lax${secure}`;
        }
        kept = held() === id;
        if (kept) {
            sessionStorage.removeItem(name);
        } else if (held() && !sessionStorage.getItem(name)) {
            sessionStorage.setItem(name, "reloaded");
            location.reload();
        }
    } catch {}
    document.documentElement.toggleAttribute("data-forgetful", !kept);
})()</script>"""


def owner() -> str:
    """A digest, so that a copy of the database lets nobody pass for a browser."""
    who = signin.person() or ("browser", _browser())
    return hashlib.sha256(json.dumps(who).encode()).hexdigest()


def _browser() -> str:
    kept = session_state.state().kept
    if "browser" not in kept:
        sent = st.context.cookies.get(COOKIE)
        sound = isinstance(sent, str) and re.fullmatch(r"[\w-]{43}", sent, re.ASCII)
        kept["browser"] = sent if sound else secrets.token_urlsafe(32)
    browser: str = kept["browser"]
    return browser


def remember_browser() -> None:
    """Draws nothing, unless the cookie is refused."""
    if signin.person():
        return
    warning = t(
        "This browser does not keep Peakplan's cookie, so a refresh will lose unsaved work and "
        "your list of studies. Allow cookies for this site, or save the study and keep its link."
    )
    path = "/" + st.get_option("server.baseUrlPath").strip("/")
    page = _REMEMBER.replace("ARGUMENTS", json.dumps([COOKIE, _browser(), path]))
    st.html(page.replace(">WARNING<", f">{escape(warning)}<"), unsafe_allow_javascript=True)
