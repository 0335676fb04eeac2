"""From a forecast to a plan: ratings, known changes, risk, alternatives and the fleet."""

from forecasting.planning.answers.return_periods import return_levels
from forecasting.planning.answers.verdict import Verdict
from forecasting.planning.assessment import Assessment, assess
from forecasting.planning.capacity.rating_sheet import ratings_template
from forecasting.planning.capacity.ratings import Rating
from forecasting.planning.capacity.ratings_file import read_ratings, with_ratings
from forecasting.planning.capacity.stated_ratings import with_stated_ratings
from forecasting.planning.case import Case, Criterion
from forecasting.planning.economics import Economics
from forecasting.planning.end_uses.effect import end_use_effect
from forecasting.planning.end_uses.file import with_end_uses
from forecasting.planning.end_uses.uses import EndUse, FleetEndUses
from forecasting.planning.energy import energy_table, with_load_shapes
from forecasting.planning.findings.fleet_findings import accepting_transfers
from forecasting.planning.findings.review import review_fleet
from forecasting.planning.fleet.plan import FleetPlan, plan_fleet
from forecasting.planning.fleet.track_record import track_record
from forecasting.planning.intake.merging import merge_histories
from forecasting.planning.investment.alternatives import Alternative
from forecasting.planning.investment.appraisal import Appraisal, appraise
from forecasting.planning.investment.catalogue import CatalogueItem
from forecasting.planning.investment.comparison import compare_alternatives
from forecasting.planning.investment.files import read_catalogue, with_alternatives
from forecasting.planning.investment.sizing import suggest_alternatives
from forecasting.planning.load_changes.changes import LoadChange, Transfer
from forecasting.planning.load_changes.coupling import PastTransfer
from forecasting.planning.load_changes.entry import check_entry, transfer_questions
from forecasting.planning.own_forecasts.contest import contests
from forecasting.planning.own_forecasts.file import with_own_forecasts
from forecasting.planning.own_forecasts.system import system_check
from forecasting.planning.peak_day import PeakDays
from forecasting.planning.programme.budget import Budget
from forecasting.planning.programme.plan import Programme, plan_programme
from forecasting.planning.programme.published import published_table
from forecasting.planning.study import Assumptions, Study
from forecasting.planning.study_file import dump_study, load_study
from forecasting.planning.thermal.adoption import adopting_cyclic_rating
from forecasting.planning.thermal.inputs import Thermal
from forecasting.planning.thermal.station import cyclic_rating
from forecasting.planning.weather.account import explain_weather, weather_sentences
from forecasting.planning.weather.attaching import weather_notices, with_weather
from forecasting.planning.weather.reading import read_stations, read_weather

__all__ = [
    "Alternative",
    "Appraisal",
    "Assessment",
    "Assumptions",
    "Budget",
    "Case",
    "CatalogueItem",
    "Criterion",
    "Economics",
    "EndUse",
    "FleetEndUses",
    "FleetPlan",
    "LoadChange",
    "PastTransfer",
    "PeakDays",
    "Programme",
    "Rating",
    "Study",
    "Thermal",
    "Transfer",
    "Verdict",
    "accepting_transfers",
    "adopting_cyclic_rating",
    "appraise",
    "assess",
    "check_entry",
    "compare_alternatives",
    "contests",
    "cyclic_rating",
    "dump_study",
    "end_use_effect",
    "energy_table",
    "explain_weather",
    "load_study",
    "merge_histories",
    "plan_fleet",
    "plan_programme",
    "published_table",
    "ratings_template",
    "read_catalogue",
    "read_ratings",
    "read_stations",
    "read_weather",
    "return_levels",
    "review_fleet",
    "suggest_alternatives",
    "system_check",
    "track_record",
    "transfer_questions",
    "weather_notices",
    "weather_sentences",
    "with_alternatives",
    "with_end_uses",
    "with_load_shapes",
    "with_own_forecasts",
    "with_ratings",
    "with_stated_ratings",
    "with_weather",
]
