"""A program written against a release keeps working. `python -m tests.surface` records one."""

import json

import pytest

from peakplan.locations import SITE
from tests.series import FIXTURES
from tests.surface import surface

RELEASES = sorted(FIXTURES.glob("surface-*.json"))
ADDRESSES = "areas capacity compare daily data drivers fleet forecast hourly model plan study trust"


def accepts_calls_of(now, then):
    """The same arguments in the same places, no default lost, and a default for each new one."""
    (placed, named), (was_placed, was_named) = (
        [part.split() for part in text.split("*")] for text in (now, then)
    )
    in_place = [word.rstrip("=") for word in placed[: len(was_placed)]]
    before, after = {*was_placed, *was_named}, {*placed, *named}
    return (
        in_place == [word.rstrip("=") for word in was_placed]
        and all(word in after or f"{word}=" in after for word in before)
        and all(word in before or word.endswith("=") for word in after)
    )


@pytest.mark.parametrize(
    ("now", "holds"),
    [("a b= c= *", True), ("a= b= * c=", True), ("b= a *", False), ("a b *", False)],
)
def test_the_rule_itself(now, holds):
    assert accepts_calls_of(now, "a b= *") == holds


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_released_names_arguments_and_flags_still_hold(release):
    then, now = json.loads(release.read_text()), surface()
    assert then["names"].keys() - now["names"].keys() == set()
    broken = [
        name
        for name, arguments in then["names"].items()
        if arguments and not accepts_calls_of(now["names"][name], arguments)
    ]
    assert broken == []
    for command, flags in then["flags"].items():
        assert set(flags.split()) <= set(now["flags"][command].split()), command


def test_released_page_addresses_still_exist():
    assert set(ADDRESSES.split()) <= {path.stem for path in (SITE / "pages").glob("*.py")}
