"""The real server and a real Chromium, for the browser tests and the benchmarks."""

import os
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager, suppress
from pathlib import Path

from playwright.sync_api import TimeoutError as Timeout
from playwright.sync_api import sync_playwright

ROOT = Path(__file__).parents[2]
_DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))
_QUIET = ["--disable-background-networking", "--disable-component-update", "--no-proxy-server"]
_QUIET += ["--disable-gpu"]  # with no graphics card, emulating one costs more than drawing directly
_WITHIN = {"Set-up": "Data", "Approved plans": "Reports", "Track record": "Compare"}
_IDLE = """() => {
    const app = document.querySelector('[data-testid="stApp"]');
    return app?.dataset.testScriptState === 'notRunning' && document.querySelector('h1')
        && !document.querySelector('[data-stale="true"], [data-testid="stSkeleton"]');
}"""


def chromium_path():
    return next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "chrome"))), None)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]


def wait_for(url, process):
    for _ in range(1200):
        if process.poll() is not None:
            raise RuntimeError(f"{process.args} ended with status {process.returncode}")
        try:
            return _DIRECT.open(url, timeout=2).read()
        except OSError:
            time.sleep(0.05)
    raise TimeoutError(url)


@contextmanager
def running(command, url, **options):
    process = subprocess.Popen(command, **options)
    try:
        wait_for(url, process)
        yield process
    finally:
        process.terminate()
        try:
            process.wait(20)
        except subprocess.TimeoutExpired:
            process.kill()


@contextmanager
def serving(folder, *flags, port=None, base="", env=None, command=None):
    """Yields the address and the process. The log goes to server.log in `folder`."""
    port = port or free_port()
    url = f"http://127.0.0.1:{port}{base}"
    environment = os.environ | ({} if command else {"PYTHONPATH": str(ROOT)}) | (env or {})
    command = [*(command or [sys.executable, "-m", "peakplan"]), "serve", "--port", str(port)]
    command += ["--data", str(folder), "--base-path", base, *flags]
    with (Path(folder) / "server.log").open("a") as log:
        options = {"cwd": folder, "env": environment, "stdout": log, "stderr": log}
        with running(command, f"{url}/_stcore/health", **options) as process:
            yield url, process


@contextmanager
def chromium():
    as_root = hasattr(os, "geteuid") and os.geteuid() == 0
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=chromium_path(), args=_QUIET + ["--no-sandbox"] * as_root
        )
        yield browser
        browser.close()


def settle(page):
    """Until the page has been idle twice in a row; one rerun may set off another."""
    for _ in range(2):
        page.wait_for_timeout(400)
        page.wait_for_function(_IDLE, polling=100, timeout=90_000)


def visit(page, url):
    page.goto(url)
    settle(page)


def click(page, name, role="button"):
    page.get_by_role(role, name=name, exact=True).first.click()
    settle(page)


def go(page, title):
    side = page.get_by_test_id("stSidebar")
    if title in _WITHIN:
        go(page, _WITHIN[title])
        link = page.locator(".st-key-heading").get_by_role("link", name=title)
    elif not (link := side.get_by_role("link", name=title, exact=True)).count():
        side.locator("summary").click()
    link.click()
    page.get_by_role("heading", level=1).filter(has_text=title).wait_for()
    settle(page)


def type_in(page, label, text):
    box = page.get_by_label(label, exact=True).and_(page.locator("input, textarea"))
    box.fill(text)
    box.blur()
    settle(page)


def pick(page, label, option):
    page.get_by_role("combobox", name=label).first.click()
    page.get_by_role("option", name=option, exact=True).click()
    settle(page)


def tick(page, text):
    page.get_by_test_id("stMain").get_by_text(text, exact=True).first.click()
    settle(page)


def upload(page, *paths, use=True):
    """Also takes the file as it was read, unless there is more to choose than that."""
    page.locator("input[type=file]").first.set_input_files(paths)
    page.wait_for_timeout(500)
    settle(page)
    if use and page.get_by_role("button", name="Use this file", exact=True).count():
        click(page, "Use this file")


def click_until_it_opens(page, target, heading, **options):
    """Tables and charts load their scripts late, and ignore a click that comes before then."""
    opened = page.get_by_role("heading", name=heading)
    for _ in range(6):
        if opened.count() == 0:
            with suppress(Timeout):
                target.hover(force=True, timeout=5000, **options)
                page.wait_for_timeout(500)
                target.click(force=True, delay=150, timeout=5000, **options)
                opened.wait_for(timeout=5000)
    assert opened.count() == 1
    settle(page)


def paste(page, text, x=80, y=50, use=True):
    """Into the grid of ratings, through the clipboard, as from a spreadsheet."""
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    grid = page.get_by_test_id("stDataFrame").first
    grid.locator("canvas").first.wait_for()
    grid.hover(position={"x": x, "y": y})
    page.wait_for_timeout(800)
    grid.click(position={"x": x, "y": y}, delay=150)
    page.wait_for_timeout(400)
    page.keyboard.press("ControlOrMeta+v")
    page.locator(".st-key-rating-grid").wait_for(state="detached")
    settle(page)
    if use:
        page.get_by_test_id("stBaseButton-primary").first.click()
        settle(page)


def download(page, name, role="button"):
    with page.expect_download(timeout=120_000) as pending:
        page.get_by_role(role, name=name, exact=True).first.click()
    return pending.value


def verdict(page):
    return page.get_by_role("heading", level=3).first.inner_text().replace("\u2060", "").strip()


def errors(page):
    return page.locator(
        '[data-testid="stAlertContentError"], [data-testid="stException"]'
    ).all_inner_texts()
