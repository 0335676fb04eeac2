"""No outside requests, a real reverse proxy, and sign-in. Every server is on loopback."""

from urllib.parse import urlsplit

import numpy as np
import pandas as pd
import pytest

from peakplan.feature_list import PAGES
from tests.browser import driver
from tests.browser.driver import click, download, errors, go, settle, upload, visit
from tests.browser.test_keeping import save
from tests.deploy.proxy import nginx_in_front_of
from tests.deploy.watcher import watched

LOCAL = {"127.0.0.1", "localhost", "::1", None, ""}


def watch_browser(page):
    """The hosts asked for. A request to any other host is stopped before it is sent."""
    hosts = set()

    def route(request):
        host = urlsplit(request.request.url).hostname
        hosts.add(host)
        request.continue_() if host in LOCAL else request.abort()

    page.context.route("**/*", route)
    page.on("websocket", lambda socket: hosts.add(urlsplit(socket.url).hostname))
    return hosts


@pytest.mark.tour
def test_every_page_and_the_report_work_and_nothing_leaves_the_host(page, tmp_path):
    hosts = watch_browser(page)
    with driver.serving(tmp_path, env=watched(tmp_path)) as (url, _):
        visit(page, url)
        click(page, "Open the CFE example")
        for name, entry in PAGES.items():
            if name == "substation":  # a lone substation's is the first page
                continue
            go(page, entry.title)
            example = page.get_by_role("button", name="Open the synthetic example")
            if example.count() and example.first.is_visible():
                click(page, "Open the synthetic example")
            for tab in page.get_by_role("tab").all():
                tab.click()
                settle(page)
                assert errors(page) == [], entry.title
            assert errors(page) == [], entry.title
        go(page, "Reports")
        download(page, "Report (HTML)").save_as(tmp_path / "report.html")
    blocked = []
    page.on(
        "console",
        lambda message: (
            blocked.append(message.text) if "Content Security" in message.text else None
        ),
    )
    page.goto((tmp_path / "report.html").as_uri())
    page.locator(".scatterlayer .trace").first.wait_for(state="attached")
    assert page.locator(".js-plotly-plot").count() >= 6
    assert hosts - LOCAL == set()
    assert "127.0.0.1" in hosts
    assert blocked == []
    assert set((tmp_path / "watch.log").read_text().splitlines()) == {"watching"}
    assert "Traceback" not in (tmp_path / "server.log").read_text()


@pytest.fixture
def proxied(require, tmp_path):
    with (
        driver.serving(tmp_path, base="/peakplan") as (direct, server),
        nginx_in_front_of(urlsplit(direct).netloc, require, tmp_path) as (url, _),
    ):
        yield url, server


@pytest.mark.tour
def test_behind_nginx_under_a_sub_path(new_page, proxied, tmp_path):
    proxied, server = proxied
    stamps = pd.date_range("2005-01-01", "2024-12-31 23:45", freq="15min")
    loads = np.random.default_rng(0).uniform(10, 20, len(stamps))
    pd.DataFrame({"time": stamps, "load_mw": loads}).to_csv(tmp_path / "big.csv", index=False)
    assert (tmp_path / "big.csv").stat().st_size > 25e6
    page, uploads = new_page(), []
    page.on("request", lambda request: uploads.append(request) if request.method == "PUT" else None)
    visit(page, proxied)
    go(page, "Data")
    upload(page, tmp_path / "big.csv", use=False)
    page.get_by_role("button", name="Use this file").click(timeout=90_000)
    page.get_by_text("240 monthly peaks").wait_for(timeout=90_000)
    assert download(page, "Template").path().read_text().startswith("substation,year")
    visit(page, proxied)  # the cookie passes the proxy, and brings the draft back
    assert page.get_by_role("heading", level=1).inner_text().strip() == "Overview · big"
    save(page)
    study = urlsplit(page.url).query
    # XSRF protection is on: the same upload without its token is refused.
    assert page.request.put(uploads[0].url, data="x").status == 403
    for path in ("", "/", "/forecast", "/forecast/"):
        visit(other := new_page(), f"{proxied}{path}?{study}")
        title = "Forecast" if "forecast" in path else "Overview"
        assert other.get_by_role("heading", level=1).inner_text().strip() == f"{title} · big"
    server.terminate()
    server.wait()
    link = f"{proxied}/?{study}"
    assert page.request.get(link, headers={"Referer": link}).status == 502
    for log in ("access.log", "error.log", "server.log"):
        assert study not in (tmp_path / log).read_text()
