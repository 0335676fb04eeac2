"""The dashboard's speed in real Chromium: cold start, redraws, a comparison, and ten users.

Usage: python -m benchmarks.dashboard
A redraw runs from the change of a control until the page is idle again, timed in the browser.
The browsers share the server's cores, so these figures overstate the server's part.
"""

import tempfile
import time

import numpy as np

from benchmarks.fleet import family_megabytes
from tests.browser import driver

# Types into a control, then waits for the script to run and end and for the next frame.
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
    box.focus();
    Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, 'value').set.call(box, value);
    const start = performance.now(), running = state(false);
    box.dispatchEvent(new Event('input', {bubbles: true}));
    box.dispatchEvent(new Event('change', {bubbles: true}));
    await new Promise(done => setTimeout(done));
    box.blur();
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


def fresh_values(title, count, random):
    """Values that no cache holds yet."""
    if title == "Forecast":
        return [str(years) for years in random.permutation(np.r_[5:20, 21:31])[:count]]
    return [f"{value:.3f}" for value in random.uniform(40, 90, count)]


def new_user(browser, url, title):
    page = browser.new_context(viewport={"width": 1280, "height": 720}).new_page()
    page.set_default_timeout(180_000)
    driver.visit(page, url)
    driver.click(page, "Open the CFE example")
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
        seconds = [page.evaluate(REDRAW, [label, v]) for v in fresh_values(title, 15, random)]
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


def ten_users(browser, url, pid, random):
    """Nine change a control every 3 to 7 seconds, while the tenth compares every method."""
    titles = list(CONTROLS) * 3
    users = [new_user(browser, url, title) for title in titles]
    comparer = new_user(browser, url, "Compare")
    driver.tick(comparer, "Choose methods")
    comparer.get_by_text("Compare every method").click()
    for page, title in zip(users, titles, strict=True):
        plan = [
            CONTROLS[title],
            fresh_values(title, 8, random),
            random.uniform(3000, 7000, 8).tolist(),
        ]
        page.evaluate(f"plan => {{ ({USER})(plan); }}", plan)
    memory, comparing, samples = 0, 0, 0
    while not all(page.evaluate("window.finished") for page in users) and samples < 200:
        memory, samples = max(memory, family_megabytes(pid)), samples + 1
        comparing += comparer.get_by_text("Testing methods").count()
        time.sleep(1)
    seconds = [value for page in users for value in page.evaluate("window.redraws")]
    print(
        f"Ten users: {len(seconds)} redraws, median {np.median(seconds):.2f} s, 95th percentile "
        f"{np.quantile(seconds, 0.95):.2f} s; server and workers {memory:.0f} MB; "
        f"the comparison ran for {comparing / samples:.0%} of the time"
    )


if __name__ == "__main__":
    generator = np.random.default_rng(0)
    with tempfile.TemporaryDirectory() as folder, driver.chromium() as chromium:
        launched = time.perf_counter()
        with driver.serving(folder) as (address, server):
            print(f"Server ready: {time.perf_counter() - launched:.1f} s")
            cold_start(chromium, address)
            comparison(chromium, address)
            one_user(chromium, address, generator)
            ten_users(chromium, address, server.pid, generator)
