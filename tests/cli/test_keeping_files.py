"""What a command does to files that exist already."""

import os
import stat
from pathlib import Path

import pytest

from forecasting import InputError
from forecasting.planning import dump_study, load_study
from peakplan.cli import main
from peakplan.cli.output import write_file
from peakplan.examples import synthetic_fleet
from tests.series import steady

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX files")


@posix
def test_a_write_that_fails_leaves_the_old_file_and_nothing_else(tmp_path):
    import resource

    (file := tmp_path / "study").write_bytes(b"old")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (1000, limits[1]))
    try:
        with pytest.raises(InputError, match="cannot be written"):
            write_file(bytes(5000), file)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert [(entry, entry.read_bytes()) for entry in tmp_path.iterdir()] == [(file, b"old")]


@posix
def test_links_permissions_and_standard_output_are_respected(tmp_path, capfd):
    (file := tmp_path / "study").write_bytes(b"old")
    file.chmod(0o640)
    (link := tmp_path / "link").symlink_to(file)
    write_file(b"new", link)
    assert (link.is_symlink(), file.read_bytes()) == (True, b"new")
    assert stat.S_IMODE(file.stat().st_mode) == 0o640
    write_file(b"table", type(file)("/dev/stdout"))
    assert capfd.readouterr().out == "table"


def test_a_study_takes_newer_data_from_the_files_named_with_it(tmp_path, capsys):
    study, file, newer = synthetic_fleet(2), tmp_path / "s.peakplan", tmp_path / "new.csv"
    file.write_bytes(dump_study(study))
    first, second = study.histories
    latest = first.table().tail(12).assign(year=2026)
    latest.to_csv(newer, index=False)
    assert main(["plan", str(file), str(newer), "--save-study", str(file)]) == 0
    assert "added: 0. Changed: 1. Kept as they are: 1" in capsys.readouterr().err
    updated = load_study(file.read_bytes())
    assert list(updated.histories[0].peaks) == [*first.peaks, *latest.peak]
    assert (updated.histories[1], updated.assumptions) == (second, study.assumptions)


def test_a_saved_study_reads_next_years_file_with_this_years_flags(tmp_path, capsys):
    table, study = steady(6).table(), str(tmp_path / "plan.peakplan")
    table = table.assign(peak=table.peak.round(3))[["year", "month", "peak"]]
    old, new, ratings = (tmp_path / name for name in ("old.csv", "old_2016.csv", "ratings.csv"))
    table[:60].to_csv(old, index=False)
    table[60:].to_csv(new, index=False)
    ratings.write_text("substation,capacity\nNorth,90\n")
    flags = ["--name", "North", "--unit", "MW", "--ratings", str(ratings)]
    assert main(["plan", str(old), *flags, "--save-study", study]) == 0
    assert main(["plan", study, str(new), "--save-study", study]) == 0
    assert "choices that were made for old.csv" in capsys.readouterr().err
    (history,) = load_study(Path(study).read_bytes()).histories
    assert (history.substation, list(history.peaks)) == ("North", list(table.peak))
