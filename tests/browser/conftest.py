import pytest

from tests.browser import driver


@pytest.fixture(scope="module")
def browser(require):
    require(driver.chromium_path(), "Chromium on the PATH")
    with driver.chromium() as browser:
        yield browser


@pytest.fixture(scope="session")
def url(require, tmp_path_factory):
    """One server for all, as starting one and its workers takes longer than most tests."""
    require(driver.chromium_path(), "Chromium on the PATH")
    with driver.serving(tmp_path_factory.mktemp("server")) as (address, _):
        yield address


@pytest.fixture
def new_page(browser):
    """Each page is another user's."""
    contexts = []

    def make(**options):
        contexts.append(browser.new_context(viewport={"width": 1280, "height": 720}, **options))
        return contexts[-1].new_page()

    yield make
    for context in contexts:
        context.close()


@pytest.fixture
def page(new_page):
    return new_page()
