"""With sign-in on, keeps downloads and open tabs to those whose sign-in is current.

A page checks the sign-in only when it is drawn whole. A download, a dialog or an idle tab never is.
"""

import asyncio
import json

import streamlit as st
from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.url_util import make_url_path
from streamlit.web.server.starlette.starlette_server_config import USER_COOKIE_NAME
from streamlit.web.server.starlette.starlette_websocket import _get_signed_cookie_with_chunks

from peakplan.server import sign_ins
from peakplan.wording.language import LANGUAGES, set_language, t

_CHECK_SECONDS = 1.0
_LONGEST_REDIRECT = 1000  # bytes; longer messages are not worth parsing


class Gate:
    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        media = make_url_path(st.get_option("server.baseUrlPath"), "media/")
        is_download = scope["type"] == "http" and scope["path"].startswith(media)
        if not ((is_download or scope["type"] == "websocket") and sign_ins.required()):
            await self.app(scope, receive, send)
            return
        request = HTTPConnection(scope)
        claims = json.loads(
            _get_signed_cookie_with_chunks(request.cookies, USER_COOKIE_NAME) or "{}"
        )
        current = sign_ins.is_current(claims)
        if is_download and current:
            await self.app(scope, receive, _uncached(send))
        elif is_download:
            await _refusal(request)(scope, receive, send)
        elif current:
            await _Tab(claims, receive, send).serve(self.app, scope)
        else:
            await self.app(_as_stranger(request), receive, send)


def _refusal(request: HTTPConnection) -> PlainTextResponse:
    asked = request.headers.get("accept-language", "")[:2]
    set_language(asked if asked in LANGUAGES else "en")
    return PlainTextResponse(t("Sign in to go on."), 403, {"Cache-Control": "no-store"})


def _uncached(send: Send) -> Send:
    """A cache on the way would hand the file to the next person who asks."""

    async def marked(message: Message) -> None:
        if message["type"] == "http.response.start":
            MutableHeaders(scope=message)["Cache-Control"] = "private, no-store"
        await send(message)

    return marked


def _as_stranger(request: HTTPConnection) -> Scope:
    """Without its old cookie, a tab that reconnects cannot take up its old session."""
    scope = dict(request.scope)
    cookies = ";".join(request.headers.getlist("cookie")).split(";")
    kept = (cookie for cookie in cookies if not cookie.strip().startswith(USER_COOKIE_NAME))
    MutableHeaders(scope=scope)["cookie"] = ";".join(kept)
    return scope


class _Tab:
    """One tab's WebSocket. When its sign-in ends, the tab reloads and is no longer listened to."""

    def __init__(self, claims: sign_ins.Claims, receive: Receive, send: Send) -> None:
        self.claims, self._receive, self._send = claims, receive, send
        self.accepted = self.leaving = False

    async def serve(self, app: ASGIApp, scope: Scope) -> None:
        watch = asyncio.create_task(self._reload_at_end())
        try:
            await app(scope, self.receive, self.send)
        finally:
            watch.cancel()

    async def receive(self) -> Message:
        while True:
            message = await self._receive()
            if message["type"] != "websocket.receive" or sign_ins.is_current(self.claims):
                return message

    async def send(self, message: Message) -> None:
        content = message.get("bytes")
        if content and len(content) < _LONGEST_REDIRECT:
            self.leaving |= ForwardMsg.FromString(content).HasField("auth_redirect")
        await self._send(message)
        self.accepted |= message["type"] == "websocket.accept"

    async def _reload_at_end(self) -> None:
        while not self.accepted or sign_ins.is_current(self.claims):
            await asyncio.sleep(_CHECK_SECONDS)
        if not self.leaving:  # a reload would stop it on its way to the provider's sign-out
            reload = ForwardMsg()
            reload.auth_redirect.url = ""  # an empty address is the page's own
            await self._send({"type": "websocket.send", "bytes": reload.SerializeToString()})
