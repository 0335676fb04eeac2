"""A damaged database, and the commands that back one up and restore it."""

import io
import os
import shutil
import sqlite3
import sys
from contextlib import closing
from dataclasses import replace

import pytest

from peakplan.cli import main
from peakplan.examples import cfe_example
from peakplan.store import Damaged, DraftStore, History, KeptStep, StudyStore, pack
from tests.app.test_store import flip_a_bit, restore, schema_1, sql
from tests.series import FIXTURES


def run(*arguments):
    return main(list(map(str, arguments)))


@pytest.fixture
def server(tmp_path):
    folder = tmp_path / "server"
    return folder, StudyStore(folder).save(cfe_example(), owner="a")


def test_saving_a_sound_copy_mends_the_damaged_part_that_it_shares(server):
    folder, saved = server
    store = StudyStore(folder)
    flip_a_bit(folder, saved, "histories")
    with pytest.raises(Damaged):
        store.load(saved.id)
    with pytest.raises(Damaged):
        store.copy(saved.id, "Copy", "a")
    again = store.save(cfe_example())
    assert store.load(again.id)[0] == store.load(saved.id)[0] == cfe_example()


def test_a_part_that_is_missing_is_damage_too(server):
    folder, saved = server
    sql(folder, "UPDATE uses SET digest = 'lost' WHERE part = 'notes'")
    with pytest.raises(Damaged):
        StudyStore(folder).load(saved.id)


def test_a_deleted_study_leaves_the_file_with_its_undo_steps(server):
    folder, kept = server
    store = StudyStore(folder)
    for _ in range(2):  # the first deletion rewrites the file, and the second need not
        secret, earlier = (
            pack(replace(cfe_example(), name="Secret site", notes=os.urandom(50_000).hex()))
            for _ in range(2)
        )
        saved = store.save(secret, owner="a")
        DraftStore(folder, "a").settle(saved, None, History([KeptStep.of(earlier, "CFE")]))
        token = store.read_only_token(saved)
        traces = [packed.parts["notes"].compressed[100:140] for packed in (secret, earlier)]
        traces += [b"Secret site", saved.id.encode(), token.encode()]
        before = (folder / "studies.sqlite3").read_bytes()
        store.delete(saved.id, "a")
        after = (folder / "studies.sqlite3").read_bytes()
        assert b"Secret site" in before
        assert [trace for trace in traces if trace in after] == []
        assert len(after) < len(before) - 90_000
    assert store.load(kept.id)[0] == cfe_example()


@pytest.mark.parametrize("live", ["interrupted", "missing", "ruined"])
def test_a_restore_is_whole_though_a_journal_was_left_over(live, server, tmp_path):
    folder, saved = server
    backup = tmp_path / "backup.sqlite3"
    assert run("backup", backup, "--data", folder) == 0
    written = backup.read_bytes()
    later = StudyStore(folder).save(replace(cfe_example(), notes=os.urandom(90_000).hex()), saved)
    with closing(sqlite3.connect(folder / "studies.sqlite3")) as database:
        database.executescript("PRAGMA cache_size = 1; BEGIN; UPDATE parts SET content = x'00';")
        crashed = shutil.copytree(folder, tmp_path / "crashed")  # as a power cut would leave it
    assert (crashed / "studies.sqlite3-journal").stat().st_size
    if live == "missing":
        (crashed / "studies.sqlite3").unlink()
    elif live == "ruined":
        (crashed / "studies.sqlite3").write_bytes(b"?" * 20_000)
    assert run("restore", backup, "--data", crashed) == 0
    assert StudyStore(crashed).load(later.id) == (cfe_example(), saved)
    assert sql(crashed, "PRAGMA integrity_check") == [("ok",)]
    assert backup.read_bytes() == written
    assert len(list(crashed.glob("before-restore-*.sqlite3"))) == (live != "missing")


def test_a_backup_goes_through_standard_output_and_input(server, tmp_path, monkeypatch):
    """As it does into and out of the container."""
    folder, saved = server
    pipe = io.TextIOWrapper(io.BytesIO())
    monkeypatch.setattr(sys, "stdout", pipe)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO()))
    assert run("backup", "-", "--data", folder) == 0
    sys.stdin.buffer.write(pipe.buffer.getvalue())
    sys.stdin.buffer.seek(0)
    assert run("restore", "-", "--data", tmp_path / "new") == 0
    assert StudyStore(tmp_path / "new").load(saved.id)[0] == cfe_example()
    assert [path.name for path in folder.iterdir()] == ["studies.sqlite3"]


def test_damage_is_reported_and_replaces_nothing_that_is_sound(server, tmp_path, capsys):
    folder, saved = server
    good, bad, other = tmp_path / "good", tmp_path / "bad", tmp_path / "other"
    run("backup", good, "--data", folder)
    flip_a_bit(folder, saved, "histories")
    assert run("backup", good, "--data", folder) == 2
    assert run("backup", bad, "--data", folder) == 1
    assert "CFE example (1) is damaged" in capsys.readouterr().err
    assert run("restore", good, "--data", other) == 0
    (short := tmp_path / "short").write_bytes(good.read_bytes()[:-5000])
    (empty := tmp_path / "empty").touch()
    for refused in (bad, short, empty, tmp_path / "absent", other / "studies.sqlite3"):
        assert run("restore", refused, "--data", other) == 2
    assert run("backup", other / "studies.sqlite3", "--data", other) == 2
    assert run("backup", good, "--data", tmp_path / "nowhere") == 2
    assert StudyStore(other).load(saved.id)[0] == cfe_example()
    assert run("restore", bad, "--data", other, "--allow-damaged") == 1


@pytest.mark.parametrize("schema", [1, 2])
def test_an_older_database_is_backed_up_as_it_is_so_that_one_can_go_back(schema, tmp_path):
    old, new = tmp_path / "old", tmp_path / "new"
    schema_1(old) if schema == 1 else restore(old, FIXTURES / "schema-2.sql")
    assert run("backup", tmp_path / "backup", "--data", old) == 0
    assert run("restore", tmp_path / "backup", "--data", new) == 0
    assert sql(old, "PRAGMA user_version") == sql(new, "PRAGMA user_version") == [(schema,)]
