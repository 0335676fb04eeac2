"""The dashboard's speed in real Chromium: cold start, redraws, a comparison, and ten users.

Usage: python -m benchmarks.dashboard
A redraw runs from the change of a control until the page is idle again, timed in the browser.
Of the ten users only one is a browser, as ten would take the cores that the server needs.
"""

import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import cycle
from pathlib import Path

import numpy as np

from benchmarks.fleet import family_megabytes
from benchmarks.light_user import LightUser
from forecasting import Growth, Settings, read_peaks
from forecasting.planning import Rating, Study
from peakplan.examples import cfe_example
from peakplan.features.compare.summary import COMPARED
from peakplan.store import StudyStore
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
CONTROLS = {"Forecast": "Ceiling (MW)"}
CONTROLS |= {"Capacity": "Capacity", "Overview": "Capacity"}
REAL_FLEET = driver.ROOT.parent / "shared" / "backtest" / "substations.csv"


def fresh_values(count, random):
    """Values that no cache holds yet."""
    return [f"{value:.3f}" for value in random.uniform(40, 90, count)]


def new_user(browser, url, title):
    page = browser.new_context(viewport={"width": 1280, "height": 720}).new_page()
    page.set_default_timeout(180_000)
    driver.visit(page, url)
    driver.click(page, "Open the CFE example")
    driver.go(page, title)
    return page


def wait_for_text(page, text):
    """Polled in the browser at each frame, as the driver's own waits back off to half a second."""
    page.wait_for_function(
        "text => document.body.innerText.includes(text)", arg=text, timeout=180_000
    )


def compared(page, ranked):
    """Opens Compare. The text `ranked` comes with the scores."""
    start = time.perf_counter()
    page.get_by_role("link", name="Compare", exact=True).click()
    wait_for_text(page, "POE90 to POE10")
    picture = time.perf_counter() - start
    wait_for_text(page, ranked)
    return f"picture in {picture:.2f} s, ranked in {time.perf_counter() - start:.2f} s"


def seconds_until(page, act, text):
    start = time.perf_counter()
    act()
    wait_for_text(page, text)
    answer = time.perf_counter() - start
    page.wait_for_function("() => document.querySelector('.trace')")
    return f"answer in {answer:.2f} s, with its chart in {time.perf_counter() - start:.2f} s"


def cold_start(browser, url):
    page = browser.new_page()

    def open_example():
        page.goto(url)
        page.get_by_role("button", name="Open the CFE example").click()

    seconds = seconds_until(page, open_example, "Risk exceeds")
    print(f"First visit to a new server: {seconds}")
    page.close()


def saved_fleet(browser, url, store):
    study = Study(read_peaks(REAL_FLEET).histories, "Ausgrid", Settings(first_month=10))
    for name, history in study.originals.items():
        study = study.assuming(name, ratings=(Rating(1.3 * np.nanmax(history.peaks[-36:])),))
    link, page = f"{url}/?study={store.save(study).id}", browser.new_page()
    driver.visit(page, url)
    seconds = seconds_until(page, lambda: page.goto(link), "an order now")
    print(f"A saved study of {len(study.histories)} substations opens: {seconds}")
    driver.settle(page)
    print(f"Compare in that fleet: {compared(page, 'small and large')}")
    start = time.perf_counter()
    page.get_by_text("as in reports").click()
    wait_for_text(page, f"the past of {COMPARED} substations")
    print(f"  then ranked on {COMPARED} substations in {time.perf_counter() - start:.2f} s more")
    page.close()


def one_user(browser, url, random):
    page = new_user(browser, url, "Forecast")
    for title, label in CONTROLS.items():
        driver.go(page, title)
        seconds = [page.evaluate(REDRAW, [label, v]) for v in fresh_values(15, random)]
        print(f"{title} redraw: median {np.median(seconds):.2f} s, worst {max(seconds):.2f} s")
    page.close()


def comparison(browser, url):
    page = new_user(browser, url, "Data")
    for visit in ("first visit", "revisit"):
        print(f"Compare, {visit}: {compared(page, 'Each method forecast')}")
        driver.settle(page)
        driver.go(page, "Data")
    page.close()


def light_user(url, title, study_id, pauses, random):
    user = LightUser(url, "" if title == "Overview" else title.lower(), study_id)
    seconds = []
    for value in random.uniform(40, 90, 12):
        time.sleep(random.uniform(*pauses))
        seconds.append(user.change(CONTROLS[title], value))
    user.close()
    return seconds


def ten_users(browser, url, store, pid, random):
    """Each changes a control every 3 to 7 s. Their ceilings differ, so that they share no fit."""
    page, pauses = new_user(browser, url, "Capacity"), (3, 7)
    with ThreadPoolExecutor(9) as threads:
        jobs = []
        for title, own in zip(cycle(CONTROLS), random.spawn(9)):
            study = cfe_example().assuming("CFE", growth=Growth(ceiling=own.uniform(60, 90)))
            jobs.append(threads.submit(light_user, url, title, store.save(study).id, pauses, own))
        real, memory = [], 0
        while not all(job.done() for job in jobs):
            time.sleep(random.uniform(*pauses))
            real.append(page.evaluate(REDRAW, ["Capacity", *fresh_values(1, random)]))
            memory = max(memory, family_megabytes(pid))
    print(f"Ten users: {memory:.0f} MB")
    light = [seconds for job in jobs for seconds in job.result()]
    for name, seconds in (("nine light clients", light), ("the browser", real)):
        median, slow = np.quantile(seconds, [0.5, 0.95])
        print(f"  {name}: median {median:.2f} s, 95th percentile {slow:.2f} s of {len(seconds)}")


if __name__ == "__main__":
    generator = np.random.default_rng(0)
    with tempfile.TemporaryDirectory() as folder, driver.chromium() as chromium:
        launched, studies = time.perf_counter(), StudyStore(Path(folder))
        with driver.serving(folder) as (address, server):
            print(f"Server ready: {time.perf_counter() - launched:.1f} s")
            cold_start(chromium, address)
            comparison(chromium, address)
            one_user(chromium, address, generator)
            if REAL_FLEET.exists():
                saved_fleet(chromium, address, studies)
            ten_users(chromium, address, studies, server.pid, generator)
