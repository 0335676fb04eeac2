"""Studies and drafts kept on the server, in SQLite. A study's unguessable id is the key to it.

An owner is any text that stands for one browser or person.
"""

from peakplan.store.database import SCHEMA
from peakplan.store.drafts import DRAFT_DAYS, Draft, DraftStore, Recent, Work
from peakplan.store.history import History, KeptStep
from peakplan.store.parts import Damaged, Packed, pack
from peakplan.store.studies import Conflict, Revision, Saved, StudyStore

__all__ = [
    "DRAFT_DAYS",
    "SCHEMA",
    "Conflict",
    "Damaged",
    "Draft",
    "DraftStore",
    "History",
    "KeptStep",
    "Packed",
    "Recent",
    "Revision",
    "Saved",
    "StudyStore",
    "Work",
    "pack",
]
