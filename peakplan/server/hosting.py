"""Starts Streamlit's server, with the changes for which it has no setting.

They replace parts of Streamlit that are not public, so its version is pinned.
tests/browser/test_sign_in.py tries each.
"""

import sys
import time
from collections.abc import Mapping
from typing import Any

from streamlit import net_util
from streamlit.web import cli
from streamlit.web.server.starlette import starlette_auth_routes, starlette_server
from websockets import http11

from peakplan.locations import SITE
from peakplan.server import sign_ins
from peakplan.server.gate import Gate

# The provider's tokens travel in cookies, and grow with the person's groups. As in nginx.conf.
_HEADER_BYTES = 64 * 1024


def run(options: Mapping[str, object]) -> int:
    _stay_on_this_host()
    _allow_long_headers()
    _guard_sign_ins()
    sys.argv = ["streamlit", "run", str(SITE / "app.py")]
    sys.argv += [f"--{name}={value}" for name, value in options.items()]
    return int(cli.main() or 0)


def _stay_on_this_host() -> None:
    """When Origin and Host differ, Streamlit would ask the internet for its own address."""
    for lookup in ("get_external_ip", "get_internal_ip"):
        setattr(net_util, lookup, lambda: None)


def _allow_long_headers() -> None:
    """A WebSocket's limit is 8 kB, and that of any other request 16 kB."""
    http11.MAX_LINE_LENGTH = max(http11.MAX_LINE_LENGTH, _HEADER_BYTES)
    usual = starlette_server._get_uvicorn_config_kwargs
    longer = {"h11_max_incomplete_event_size": 2 * _HEADER_BYTES}
    starlette_server._get_uvicorn_config_kwargs = lambda: usual() | longer


def _guard_sign_ins() -> None:
    create, set_cookie = (
        starlette_server.create_starlette_app,
        starlette_auth_routes._set_auth_cookie,
    )

    def create_guarded(runtime: Any) -> Any:
        app = create(runtime)
        app.add_middleware(Gate)
        return app

    async def set_dated(response: Any, user_info: dict[str, Any], tokens: dict[str, Any]) -> None:
        await set_cookie(response, user_info | {sign_ins.STARTED: time.time()}, tokens)

    starlette_server.create_starlette_app = create_guarded
    starlette_auth_routes._set_auth_cookie = set_dated
