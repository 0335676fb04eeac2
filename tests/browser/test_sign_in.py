"""Sign-in through the shipped nginx, with a mock provider. Every server is on loopback."""

import json
import os
import re
import socket
import sys
import time
import uuid
from types import SimpleNamespace
from urllib.parse import urlsplit

import pytest
from streamlit.web.server.starlette import starlette_app_utils as signing
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from peakplan import health
from peakplan.examples import cfe_example
from peakplan.server.sign_ins import STARTED
from peakplan.store import StudyStore
from tests.browser import driver
from tests.browser.driver import click, download, go, settle, verdict, visit
from tests.deploy.proxy import nginx_in_front_of
from tests.deploy.watcher import watched

COOKIE = "_streamlit_user"
# Groups are UUIDs in Entra's tokens. The mock's access token is short, so a claim makes up for it.
IN_MANY_GROUPS = {
    "sub": "grouped",
    "groups": [str(uuid.uuid4()) for _ in range(60)],
    "filler": os.urandom(3500).hex(),
}


@pytest.fixture(scope="module")
def site(require, browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("sign-in")
    provider, port = driver.free_port(), driver.free_port()
    metadata = f"http://127.0.0.1:{provider}/.well-known/openid-configuration"
    auth = {
        "redirect_uri": f"http://127.0.0.1:{port}/peakplan/oauth2callback",
        "cookie_secret": os.urandom(32).hex(),
        "client_id": "peakplan",
        "client_secret": os.urandom(8).hex(),
        "server_metadata_url": metadata,
    }
    secrets = folder / "secrets.toml"
    secrets.write_text("[auth]\n" + "".join(f"{k} = {json.dumps(v)}\n" for k, v in auth.items()))
    saved = StudyStore(folder).save(cfe_example())
    mock = [sys.executable, "-m", "oidc_provider_mock", "--host", "127.0.0.1"]
    mock += ["--port", str(provider), "--user-claims", json.dumps(IN_MANY_GROUPS)]
    options = {
        "base": "/peakplan",
        "env": watched(folder) | {"PEAKPLAN_ADDRESS_FILE": str(folder / "address")},
    }
    with (
        driver.running(mock, metadata),
        driver.serving(folder, "--secrets", secrets, **options) as (direct, _),
        nginx_in_front_of(urlsplit(direct).netloc, require, folder, port=port) as (url, _),
    ):
        yield SimpleNamespace(
            url=url, direct=direct, folder=folder, study=saved.id, secret=auth["cookie_secret"]
        )
    assert "Traceback" not in (folder / "server.log").read_text()


def sign_in(page, name):
    # The mock provider's own page asks for a style sheet from outside.
    page.route(re.compile(r"^https?://(?!127\.0\.0\.1:)"), lambda route: route.abort())
    page.get_by_role("button", name="Sign in").click()
    page.locator("input[name=sub]").fill(name)
    page.get_by_role("button", name="Authorize").click()
    page.get_by_role("button", name="Sign out").wait_for(timeout=90_000)


def test_nothing_opens_without_sign_in_and_signing_out_ends_every_tab(site, page, new_page):
    for name in ("", "capacity"):  # test_pages holds the rest to the same frame
        visit(page, f"{site.url}/{name}?study={site.study}")
        assert page.get_by_role("button", name="Sign in").is_visible()
        assert "CFE" not in page.inner_text("body")
        assert page.get_by_test_id("stSidebar").count() == 0
    sign_in(page, "grouped")
    page.get_by_role("heading", name="Capacity · CFE").wait_for()
    settle(page)
    assert verdict(page).startswith("Risk exceeds 10%")
    assert sum(len(cookie["value"]) for cookie in page.context.cookies()) > 16 * 1024

    go(page, "Reports")
    link = download(page, "Download the study").url
    other = new_page()
    assert "/media/" in link
    assert other.request.get(link).status == 403
    assert page.request.get(link).headers["cache-control"] == "private, no-store"

    # The list is the person's, in any browser.
    visit(other, site.url)
    sign_in(other, "grouped")
    other.get_by_text("Shared with you").wait_for()
    other.get_by_role("button", name="Sign out").click()
    page.get_by_role("button", name="Sign in").wait_for()  # with no click in this tab
    assert "CFE" not in page.inner_text("body")
    assert page.request.get(link).status == 403
    assert "end_session" in other.url


def test_a_sign_in_ends_after_12_hours_and_the_draft_is_kept(site, page):
    visit(page, site.url)
    sign_in(page, "planner")
    settle(page)
    click(page, "Open the CFE example")
    (cookie,) = (cookie for cookie in page.context.cookies() if cookie["name"] == COOKIE)
    claims = json.loads(signing.decode_signed_value(site.secret, COOKIE, cookie["value"].encode()))
    assert claims[STARTED] == pytest.approx(time.time(), abs=300)
    claims[STARTED] = time.time() - 12 * 3600
    aged = signing.create_signed_value(site.secret, COOKIE, json.dumps(claims)).decode()
    page.context.add_cookies([cookie | {"value": aged}])
    page.reload()
    sign_in(page, "planner")
    page.get_by_role("heading", name="Overview · CFE").wait_for()


def test_a_foreign_origin_is_refused_without_looking_up_the_public_address(site):
    server = urlsplit(site.direct)
    with (
        socket.create_connection((server.hostname, server.port)) as channel,
        pytest.raises(InvalidStatus, match="403"),
    ):
        address = f"ws://{server.netloc}/peakplan/_stcore/stream"
        connect(address, sock=channel, origin="https://elsewhere.invalid")
    assert set((site.folder / "watch.log").read_text().splitlines()) == {"watching"}


def test_long_cookies_may_arrive_in_several_packets(site):
    server = urlsplit(site.direct)
    with socket.create_connection((server.hostname, server.port)) as channel:
        channel.sendall(b"GET /peakplan/_stcore/health HTTP/1.1\r\nHost: a\r\nCookie: a=")
        channel.sendall(b"x" * 30_000)
        time.sleep(0.2)
        channel.sendall(b"\r\n\r\n")
        assert channel.recv(12) == b"HTTP/1.1 200"


def test_the_health_check_follows_the_servers_flags(site, monkeypatch, tmp_path):
    monkeypatch.setenv("PEAKPLAN_ADDRESS_FILE", str(site.folder / "address"))
    assert health.problem() is None
    monkeypatch.setenv("PEAKPLAN_ADDRESS_FILE", str(tmp_path / "address"))
    health.leave_address("0.0.0.0", urlsplit(site.direct).port, "")
    assert "status 404" in health.problem()
