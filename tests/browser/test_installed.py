"""A wheel serves its pages, examples and manual from outside the checkout."""

import subprocess
import sys

import psutil
from playwright.sync_api import expect

from tests.browser import driver


def test_an_installed_wheel_serves_its_pages_and_examples(page, tmp_path):
    run = [sys.executable, "-m"]
    subprocess.run([*run, "build", "-qwn", "-o", tmp_path, driver.ROOT], check=True)
    site, wheel = tmp_path / "site", next(tmp_path.glob("*.whl"))
    subprocess.run(
        [*run, "pip", "install", "-q", "--no-deps", "--no-index", "-t", site, wheel], check=True
    )
    env = {"PYTHONPATH": str(site)}
    where = [sys.executable, "-c", "from peakplan.locations import SITE; print(SITE)"]
    assert str(site) in subprocess.check_output(where, env=env, cwd=tmp_path, text=True)
    with driver.serving(tmp_path, env=env, command=[site / "bin" / "peakplan"]) as (url, process):
        driver.visit(page, f"{url}/capacity")
        driver.click(page, "Open the CFE example")
        assert driver.verdict(page).startswith("Risk exceeds 10%")
        assert page.get_by_test_id("stSidebarNav").count() == 0  # the settings came along
        driver.click(page, "About this page", "link")
        picture = page.locator("article img").first
        assert picture.evaluate("picture => picture.decode().then(() => picture.naturalWidth)") > 0
        expect(page.get_by_role("heading", name="See the risk in each year")).to_be_in_viewport()
        assert driver.download(page, "cfe_substation.csv", "link").path().stat().st_size > 0
        driver.click(page, "plan a fleet", "link")
        page.reload()
        expect(page.get_by_role("heading", name="Plan a fleet")).to_be_in_viewport(timeout=60_000)
        listening = [
            c for c in psutil.Process(process.pid).net_connections() if c.status == "LISTEN"
        ]
        assert {connection.laddr.ip for connection in listening} == {"127.0.0.1"}
