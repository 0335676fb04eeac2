import shutil
import sqlite3
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace

import pytest

from forecasting import InputError
from peakplan.examples import cfe_example
from peakplan.store import Conflict, StudyStore
from tests.planning.test_study_file import full_study
from tests.series import DATA, FIXTURES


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


SAVER = """
import sys
from dataclasses import replace
from pathlib import Path
from peakplan.store import StudyStore
store = StudyStore(Path(sys.argv[1]))
study, saved = store.load(sys.argv[2])
for _ in range(200):
    saved = store.save(replace(study, notes=str(saved.revision % 10) * 20_000_000), saved)
"""


def test_a_process_killed_mid_save_leaves_the_last_whole_study(tmp_path):
    store, journal = StudyStore(tmp_path), tmp_path / "studies.sqlite3-journal"
    saved = store.save(cfe_example())
    for _ in range(5):  # until a kill lands inside a write, which leaves its journal behind
        saver = subprocess.Popen([sys.executable, "-c", SAVER, tmp_path, saved.id], cwd=DATA.parent)
        while saver.poll() is None and not (size(journal) > 3_000_000):
            time.sleep(0.001)
        saver.kill()
        saver.wait()
        if interrupted := journal.exists():
            break
    assert interrupted
    study, latest = store.load(saved.id)
    assert study.notes == str((latest.revision - 1) % 10) * 20_000_000
    assert study.histories == cfe_example().histories


def size(path):
    try:
        return path.stat().st_size
    except FileNotFoundError:
        return 0


def test_a_schema_1_database_opens_whole(tmp_path):
    """The fixture is never rewritten."""
    with closing(sqlite3.connect(tmp_path / "studies.sqlite3")) as database:
        database.executescript((FIXTURES / "schema-1.sql").read_text(encoding="utf-8"))
        database.execute(
            "UPDATE studies SET content = ?", [(FIXTURES / "format-1.peakplan").read_bytes()]
        )
        database.commit()
    assert StudyStore(tmp_path).load("fixture")[0] == full_study()


def test_a_newer_or_broken_database_gets_a_message(tmp_path):
    with closing(sqlite3.connect(tmp_path / "studies.sqlite3")) as database:
        database.execute("PRAGMA user_version = 99")
    with pytest.raises(InputError, match="newer Peakplan"):
        StudyStore(tmp_path).load("any")
    shutil.copy(DATA / "peninsular.csv", tmp_path / "studies.sqlite3")
    with pytest.raises(InputError, match="Download your study instead"):
        StudyStore(tmp_path).save(cfe_example())
