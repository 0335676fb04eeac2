"""The dashboard's speed in real Chromium: cold start, redraws, a comparison, and ten users.

Usage: python -m benchmarks.dashboard
A redraw runs from the change of a control until the page is idle again, timed in the browser.
The browsers share the server's cores, so these figures overstate the server's part.
"""

import re
import tempfile
import time
from pathlib import Path

import numpy as np

from benchmarks.fleet import family_megabytes
from tests.browser import driver

# Types into a box or steps a slider, then waits for the script to end and for the next frame.
REDRAW = """async ([label, value]) => {
    const app = document.querySelector('[data-testid="stApp"]');
    const box = document.querySelector(`input[aria-label="${label}"]`);
    const state = wanted => new Promise(done => {
        const watcher = new MutationObserver(() => {
            if ((app.dataset.testScriptState === 'notRunning') !== wanted) return;
            watcher.disconnect();
            done();
        });
        watcher.observe(app, {attributes: true});
    });
    if (app.dataset.testScriptState !== 'notRunning') await state(true);
    box.focus();
    if (box.type !== 'range') {
        Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, 'value').set.call(box, value);
        box.dispatchEvent(new Event('input', {bubbles: true}));
        await new Promise(done => setTimeout(done, 300));
    }
    const start = performance.now(), running = state(false);
    if (box.type !== 'range') box.blur();
    else box.dispatchEvent(new KeyboardEvent('keydown', {key: 'ArrowLeft', bubbles: true}));
    await running;
    await state(true);
    await new Promise(done => requestAnimationFrame(() => setTimeout(done)));
    return (performance.now() - start) / 1000;
}"""
USER = """async ([label, values, pauses]) => {
    window.redraws = [];
    for (const [index, value] of values.entries()) {
        await new Promise(done => setTimeout(done, pauses[index]));
        window.redraws.push(await (REDRAW)([label, value]));
    }
    window.finished = true;
}""".replace("REDRAW", REDRAW)
CONTROLS = {"Model": "Ceiling (MW)", "Forecast": "Years ahead", "Capacity": "Capacity"}


def fresh_values(count, random):
    """Values that no cache holds yet."""
    return [f"{value:.3f}" for value in random.uniform(40, 90, count)]


def new_user(browser, url, title, ceiling=None):
    page = browser.new_context(viewport={"width": 1280, "height": 720}).new_page()
    page.set_default_timeout(180_000)
    driver.visit(page, url)
    driver.click(page, "Open the CFE example")
    if ceiling:  # makes this user's fits unlike anyone else's
        driver.go(page, "Model")
        driver.type_in(page, "Ceiling (MW)", ceiling)
    driver.go(page, title)
    return page


def cold_start(browser, url):
    page, start = browser.new_page(), time.perf_counter()
    page.goto(url)
    page.get_by_role("button", name="Open the CFE example").click()
    page.get_by_text("Risk passes").wait_for()
    page.locator(".scatterlayer .trace").first.wait_for(state="attached")
    print(f"First visit to a new server, to verdict and chart: {time.perf_counter() - start:.1f} s")
    page.close()


def one_user(browser, url, random):
    page = new_user(browser, url, "Model")
    for title, label in CONTROLS.items():
        driver.go(page, title)
        seconds = [page.evaluate(REDRAW, [label, v]) for v in fresh_values(15, random)]
        print(f"{title} redraw: median {np.median(seconds):.2f} s, worst {max(seconds):.2f} s")
    page.close()


def comparison(browser, url):
    page = new_user(browser, url, "Data")
    for visit in ("first visit", "revisit"):
        start = time.perf_counter()
        page.get_by_role("link", name="Compare").click()
        page.locator(".subplot.x2y2 .trace").first.wait_for(state="attached")
        first = time.perf_counter() - start
        page.get_by_text("Every method was refitted").wait_for()
        print(f"Compare, {visit}: first {first:.1f} s, all {time.perf_counter() - start:.1f} s")
        driver.go(page, "Data")
    page.close()


def ten_users(browser, url, pid, log, random):
    """Nine keep changing a control, while the tenth compares every method, over and over."""
    titles = list(CONTROLS) * 3
    users = [new_user(browser, url, title, *fresh_values(1, random)) for title in titles]
    comparer = new_user(browser, url, "Fleet")
    driver.tick(comparer, "Ratings and example")
    driver.click(comparer, "Open the synthetic fleet")
    driver.go(comparer, "Compare")
    driver.tick(comparer, "Choose methods")
    comparer.get_by_text("Compare every method").click()
    comparer.get_by_text("Testing methods").wait_for()
    substations = (f"Synthetic {number:02d}" for number in range(2, 25))
    for pauses in ((5, 15), (3, 7)):
        skip = len(log.read_text())
        for page, title in zip(users, titles, strict=True):
            waits = 1000 * random.uniform(*pauses, 7) * np.r_[random.random(), np.ones(6)]
            plan = [CONTROLS[title], fresh_values(7, random), waits.tolist()]
            page.evaluate(f"plan => {{ window.finished = false; ({USER})(plan); }}", plan)
        memory, deadline = 0, time.monotonic() + 240
        while not all(page.evaluate("window.finished") for page in users):
            assert time.monotonic() < deadline, "a user is stuck"
            memory = max(memory, family_megabytes(pid))
            if not comparer.get_by_text("Testing methods").count():
                comparer.get_by_role("combobox", name="Substation").fill(next(substations))
                comparer.get_by_role("option").first.click()
                comparer.get_by_text("Testing methods").wait_for()
            time.sleep(2)
        whole = [value for page in users for value in page.evaluate("window.redraws")]
        served = re.findall(r"Drew (?!compare)\w+ in ([\d.]+)", log.read_text()[skip:])
        print(f"Ten users, a change every {pauses[0]} to {pauses[1]} s: {memory:.0f} MB")
        for name, seconds in (("browser and server", whole), ("server", list(map(float, served)))):
            median, slow = np.quantile(seconds, [0.5, 0.95])
            print(
                f"  {name}: median {median:.2f} s, 95th percentile {slow:.2f} s of {len(seconds)}"
            )


if __name__ == "__main__":
    generator = np.random.default_rng(0)
    with tempfile.TemporaryDirectory() as folder, driver.chromium() as chromium:
        launched = time.perf_counter()
        with driver.serving(folder, "--verbose") as (address, server):
            print(f"Server ready: {time.perf_counter() - launched:.1f} s")
            cold_start(chromium, address)
            comparison(chromium, address)
            one_user(chromium, address, generator)
            ten_users(chromium, address, server.pid, Path(folder, "server.log"), generator)
