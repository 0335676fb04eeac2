import os
import shutil
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from functools import partial

import pytest

from forecasting import InputError
from forecasting.planning import load_study
from peakplan.examples import cfe_example
from peakplan.store import Conflict, DraftStore, Saved, StudyStore, pack
from tests.fixtures import make
from tests.series import DATA, FIXTURES
from tests.study.test_study_file import full_study


def test_a_saved_study_comes_back_by_an_unguessable_id(tmp_path):
    study = replace(cfe_example(), name="'); DROP TABLE studies; --")
    first, second = (StudyStore(tmp_path).save(study) for _ in range(2))
    assert StudyStore(tmp_path).load(first.id) == (study, first)
    assert first.id != second.id
    assert len(first.id) >= 32
    with pytest.raises(InputError, match="No saved study"):
        StudyStore(tmp_path).load("' OR '1'='1")


def test_of_people_saving_at_once_one_wins_and_the_rest_are_told(tmp_path):
    store, study = StudyStore(tmp_path), cfe_example()
    opened = store.save(study)

    def save(name):
        try:
            store.save(replace(study, name=name), opened)
        except Conflict:
            return None
        return name

    with ThreadPoolExecutor(8) as pool:
        winners = list(filter(None, pool.map(save, "abcdefgh")))
    assert winners == [store.load(opened.id)[0].name]


def test_revisions_stay_and_an_earlier_one_cannot_be_saved_over_the_latest(tmp_path):
    store, study = StudyStore(tmp_path), full_study()
    first = store.save(study)
    second = store.save(replace(study, name="Later", notes="more"), first)
    assert [(r.number, r.name) for r in store.revisions(first.id)] == [
        (2, "Later"),
        (1, study.name),
    ]
    assert store.load(first.id, 1) == (study, first)
    assert store.load(first.id)[1] == second
    with pytest.raises(Conflict):
        store.save(study, first)


def test_a_link_lets_one_copy_a_study_but_not_rename_or_delete_it(tmp_path):
    store, study = StudyStore(tmp_path), full_study()
    saved = store.save(study, owner="author")
    mine, theirs = DraftStore(tmp_path, "author"), DraftStore(tmp_path, "colleague")
    assert theirs.recent() == []
    theirs.settle(saved)
    assert [(r.id, r.owned) for r in mine.recent() + theirs.recent()] == [
        (saved.id, True),
        (saved.id, False),
    ]
    for refused in (partial(store.rename, saved.id, "x"), partial(store.delete, saved.id)):
        with pytest.raises(InputError, match="Only whoever"):
            refused("colleague")
    copy = store.copy(saved.id, "Copy", "colleague")
    draft = theirs.keep(pack(replace(study, notes="tried")), saved)
    store.rename(saved.id, "Renamed", "author")
    assert store.load(saved.id) == (replace(study, name="Renamed"), saved)
    store.delete(saved.id, "author")
    with pytest.raises(Conflict, match="deleted"):
        store.save(study, saved)
    assert mine.recent() == []
    assert store.load(copy.id)[0] == replace(study, name="Copy")
    assert (theirs.load(draft.id).study.notes, theirs.load(draft.id).base) == ("tried", None)


def test_a_draft_is_its_owners_alone_and_two_tabs_keep_both_their_work(tmp_path):
    drafts, other, study = DraftStore(tmp_path, "a"), DraftStore(tmp_path, "b"), full_study()
    shared = drafts.keep(pack(study), None)
    assert drafts.keep(pack(study), None) == shared  # the same example, opened again
    left, right = (drafts.keep(pack(replace(study, notes=n)), None, shared) for n in "lr")
    assert left.id == shared.id != right.id
    assert other.load(left.id) is None
    with pytest.raises(InputError, match="no longer there"):
        other.delete(left.id)
    other.keep(pack(study), None, left)
    drafts.settle(None, shared)  # a third tab, which has seen neither change
    assert [drafts.load(draft.id).study.notes for draft in (left, right)] == ["l", "r"]


def sql(folder, statement, *values):
    with closing(sqlite3.connect(folder / "studies.sqlite3")) as database, database:
        return database.execute(statement, values).fetchall()


def test_a_change_writes_only_the_part_that_changed_and_leaves_nothing_behind(tmp_path):
    drafts, packed = DraftStore(tmp_path, "a"), pack(full_study())
    draft = drafts.keep(packed, None)
    before = set(sql(tmp_path, "SELECT rowid, digest FROM parts"))
    changed = pack(replace(packed.study, notes="new"), packed)
    assert changed.parts["histories"] is packed.parts["histories"]
    drafts.keep(changed, None, draft)
    after = set(sql(tmp_path, "SELECT rowid, digest FROM parts"))
    assert len(after - before) == len(before - after) == 1
    drafts.delete(draft.id)
    assert sql(tmp_path, "SELECT * FROM parts") == []


def test_drafts_expire_after_90_days_and_saved_studies_never(tmp_path):
    drafts, study = DraftStore(tmp_path, "a"), full_study()
    saved = StudyStore(tmp_path).save(study)
    kept = {days: drafts.keep(pack(replace(study, notes=str(days))), saved) for days in (89, 91)}
    for days, draft in kept.items():
        then = (datetime.now(UTC) - timedelta(days=days)).isoformat()
        sql(tmp_path, "UPDATE drafts SET used_at = ? WHERE id = ?", then, draft.id)
    DraftStore(tmp_path, "b").expire()
    assert drafts.load(kept[91].id) is None
    assert drafts.load(kept[89].id).study.notes == "89"
    assert StudyStore(tmp_path).load(saved.id)[0] == study


def restore(folder, script):
    folder.mkdir(exist_ok=True)
    with closing(sqlite3.connect(folder / "studies.sqlite3")) as database:
        database.executescript(script.read_text(encoding="utf-8"))


def schema_1(folder):
    """The fixture is never rewritten."""
    restore(folder, FIXTURES / "schema-1.sql")
    sql(folder, "UPDATE studies SET content = ?", (FIXTURES / "format-1.peakplan").read_bytes())


def test_a_schema_1_database_opens_whole_though_one_study_in_it_is_damaged(tmp_path):
    schema_1(tmp_path)
    sql(tmp_path, "INSERT INTO studies VALUES ('damaged', 1, '2026-01-01T00:00:00+00:00', x'7b')")
    store = StudyStore(tmp_path)
    with ThreadPoolExecutor(4) as pool:
        loaded = list(pool.map(store.load, ["fixture"] * 4))
    assert loaded == [(full_study(), Saved("fixture", 3))] * 4
    assert loaded[0][0].earlier_model
    assert store.save(cfe_example(), Saved("fixture", 3)) == Saved("fixture", 4)
    assert store.load("fixture", 3)[0] == full_study()
    with pytest.raises(InputError, match="cut short"):
        store.load("damaged")


def test_every_later_database_among_the_fixtures_opens_whole(tmp_path):
    """And one made now, which also tries the generator."""
    make.write(tmp_path)
    for number, script in enumerate([*FIXTURES.glob("schema-[2-9].sql"), *tmp_path.glob("*.sql")]):
        restore(folder := tmp_path / str(number), script)
        version = 2 if script.name == "schema-2.sql" and script.parent == FIXTURES else 3
        file = load_study((script.parent / f"format-{version}.peakplan").read_bytes())
        drafts, store = DraftStore(folder, make.OWNER), StudyStore(folder)
        draft, saved = sorted(drafts.recent(), key=lambda entry: not entry.is_draft)
        assert store.load(saved.id) == (file, Saved(saved.id, 2))
        assert store.load(saved.id, 1)[0] == replace(file, notes="first")
        assert drafts.load(draft.id).study == replace(file, notes="unsaved")


# Does the action on a copy of the database for each SQL statement that it takes, in a process
# killed just before that statement. A cache of one page sends unfinished work to the file.
KILLER = """
import itertools, os, shutil, signal, sqlite3, sys
from dataclasses import replace
from pathlib import Path
from forecasting.planning import load_study
from peakplan.store import *
action, start = sys.argv[1], Path(sys.argv[2])
changed = pack(replace(load_study(Path(sys.argv[3]).read_bytes()), notes=os.urandom(50_000).hex()))
connect, statements = sqlite3.connect, itertools.count()
def step(_):
    if next(statements) == fatal:
        os.kill(os.getpid(), signal.SIGKILL)
def doomed(*arguments, **options):
    database = connect(*arguments, **options)
    database.executescript("PRAGMA cache_size = 1; PRAGMA cache_spill = 1")
    database.set_trace_callback(step)
    return database
sqlite3.connect = doomed
for fatal in itertools.count():
    folder = shutil.copytree(start, start.with_name(f"killed-{fatal:03}"))
    if os.fork() == 0:
        if action == "migration":
            StudyStore(folder).revisions("fixture")
        elif action == "draft":
            DraftStore(folder, "a").keep(changed, None, Draft(*sys.argv[4:]))
        else:
            StudyStore(folder).save(changed, Saved("fixture", 3))
        os._exit(0)
    if not os.WIFSIGNALED(os.wait()[1]):
        break
"""


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork and SIGKILL")
@pytest.mark.parametrize("action", ["migration", "draft", "save"])
def test_a_process_killed_at_any_step_loses_nothing(action, tmp_path):
    schema_1(start := tmp_path / "start")
    command = [sys.executable, "-c", KILLER, action, start, FIXTURES / "format-1.peakplan"]
    if action != "migration":
        draft = DraftStore(start, "a").keep(pack(full_study()), None)
        command += [draft.id, draft.version]
    subprocess.run(command, cwd=DATA.parent, check=True)
    *killed, finished = sorted(tmp_path.glob("killed-*"))
    original = (start / "studies.sqlite3").read_bytes()
    assert any((folder / "studies.sqlite3").read_bytes() != original for folder in killed)
    for folder in killed:
        assert StudyStore(folder).load("fixture") == (full_study(), Saved("fixture", 3))
        assert sql(folder, "PRAGMA integrity_check") == [("ok",)]
        if action != "migration":
            assert DraftStore(folder, "a").load(draft.id).study == full_study()
    assert sql(finished, "PRAGMA user_version") == [(3,)]
    if action == "draft":
        assert len(DraftStore(finished, "a").load(draft.id).study.notes) == 100_000


def test_a_newer_or_broken_database_gets_a_message(tmp_path):
    with closing(sqlite3.connect(tmp_path / "studies.sqlite3")) as database:
        database.execute("PRAGMA user_version = 99")
    with pytest.raises(InputError, match="newer Peakplan"):
        StudyStore(tmp_path).load("any")
    shutil.copy(DATA / "peninsular.csv", tmp_path / "studies.sqlite3")
    with pytest.raises(InputError, match="Download your study instead"):
        StudyStore(tmp_path).save(cfe_example())


def flip_a_bit(folder, saved, part):
    query = (
        "SELECT digest, content FROM uses JOIN parts USING (digest) WHERE holder = ? AND part = ?"
    )
    ((digest, content),) = sql(folder, query, f"{saved.id}/{saved.revision}", part)
    flipped = bytearray(content)
    flipped[len(content) // 2] ^= 1
    sql(folder, "UPDATE parts SET content = ? WHERE digest = ?", bytes(flipped), digest)


def test_the_owner_of_a_schema_2_study_saves_on_and_hears_of_a_colleagues_revision(tmp_path):
    restore(tmp_path, FIXTURES / "schema-2.sql")
    store, ((study_id,),) = StudyStore(tmp_path), sql(tmp_path, "SELECT id FROM studies")
    study, saved = store.load(study_id)
    assert sql(tmp_path, "PRAGMA user_version") == [(3,)]
    saved = store.save(replace(study, name="Mine"), saved, make.OWNER, "Owner")
    saved = store.save(replace(study, name="Theirs"), saved, "colleague", "Colleague")
    assert [(r.name, r.saved_by) for r in store.revisions(study_id)[:3]] == [
        ("Mine", "Colleague"),
        ("Mine", "Owner"),
        (study.name, ""),
    ]
    assert store.load(study_id)[0].name == "Mine"
    assert store.additions("colleague") == []
    assert store.additions(make.OWNER) == [(study_id, store.revisions(study_id)[0])]
    store.told(saved, make.OWNER)
    assert store.additions(make.OWNER) == []


def test_a_read_only_token_opens_one_revision_and_can_do_nothing_else(tmp_path):
    store, study = StudyStore(tmp_path), cfe_example()
    first = store.save(study, owner="a", by="Owner")
    token = store.read_only_token(first)
    second = store.save(replace(study, notes="later"), first, "a")
    assert store.read_only_token(first) == token != store.read_only_token(second)
    seen, revision = store.view(token)
    assert (seen, revision.number, revision.saved_by) == (study, 1, "Owner")
    assert first.id not in token + repr((seen, revision))
    for refused in (
        partial(store.load, token),
        partial(store.save, study, Saved(token, 2), "a"),
        partial(store.rename, token, "x", "a"),
        partial(store.delete, token, "a"),
        partial(store.read_only_token, Saved(token, 1)),
        partial(store.view, first.id),
    ):
        with pytest.raises(InputError):
            refused()
    flip_a_bit(tmp_path, first, "notes")
    with pytest.raises(InputError, match="damaged") as damage:
        store.view(token)
    assert damage.value.study_id == ""
    store.delete(first.id, "a")
    with pytest.raises(InputError, match="No saved study"):
        store.view(token)
