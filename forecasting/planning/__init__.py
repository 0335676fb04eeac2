"""From a forecast to a plan: ratings, known changes, risk, alternatives and the fleet."""

from forecasting.planning.alternatives import Alternative, Economics, compare_alternatives
from forecasting.planning.assessment import Assessment, assess
from forecasting.planning.case import Case, Criterion
from forecasting.planning.changes import LoadChange, Transfer
from forecasting.planning.coupling import PastTransfer
from forecasting.planning.entry import check_entry, transfer_questions
from forecasting.planning.fleet import FleetPlan, plan_fleet
from forecasting.planning.merging import merge_histories
from forecasting.planning.ratings import Rating
from forecasting.planning.ratings_file import read_ratings, with_ratings
from forecasting.planning.stated_ratings import with_stated_ratings
from forecasting.planning.study import Assumptions, Study
from forecasting.planning.study_file import dump_study, load_study

__all__ = [
    "Alternative",
    "Assessment",
    "Assumptions",
    "Case",
    "Criterion",
    "Economics",
    "FleetPlan",
    "LoadChange",
    "PastTransfer",
    "Rating",
    "Study",
    "Transfer",
    "assess",
    "check_entry",
    "compare_alternatives",
    "dump_study",
    "load_study",
    "merge_histories",
    "plan_fleet",
    "read_ratings",
    "transfer_questions",
    "with_ratings",
    "with_stated_ratings",
]
