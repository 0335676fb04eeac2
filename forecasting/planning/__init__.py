"""From a forecast to a plan: ratings, known changes, risk, alternatives and the fleet."""

from forecasting.fleet.approvals.approving import approve, approved_study
from forecasting.fleet.approvals.score import score_plan
from forecasting.fleet.changes.comparison import PlanChanges, what_changed
from forecasting.fleet.connections.enquiry import Connection, assess_connection
from forecasting.fleet.demand_table import demand_table
from forecasting.fleet.geojson import fleet_geojson
from forecasting.fleet.groups import grouped, sites_in
from forecasting.fleet.own_forecasts.comparison import contests
from forecasting.fleet.own_forecasts.system import system_check
from forecasting.fleet.plan import FleetPlan, plan_fleet
from forecasting.fleet.programme import Programme, plan_programme
from forecasting.fleet.published import published_table
from forecasting.fleet.sum_check import sum_of_substations
from forecasting.fleet.track_record import track_record
from forecasting.inputs.weather.reading import read_stations, read_weather
from forecasting.intake.alternatives import read_catalogue, with_alternatives
from forecasting.intake.end_uses import with_end_uses
from forecasting.intake.entry_checks import entry_warnings
from forecasting.intake.load_shapes import with_load_shapes
from forecasting.intake.loads import load_register, with_loads
from forecasting.intake.merging import merge_histories
from forecasting.intake.network import read_network, with_network
from forecasting.intake.own_forecasts import with_own_forecasts, with_stated_forecasts
from forecasting.intake.planner_forecasts import with_override, with_overrides
from forecasting.intake.ratings.file import read_ratings, with_ratings
from forecasting.intake.ratings.sheet import ratings_template
from forecasting.intake.ratings.stated import with_stated_ratings
from forecasting.intake.season_names import with_seasons
from forecasting.intake.substations import merge_substations, remove_substation, rename_substation
from forecasting.intake.ties import read_ties, with_ties
from forecasting.intake.weather import weather_notices, with_weather
from forecasting.money.advice import appraise, decide
from forecasting.money.energy.pricing import energy_table
from forecasting.money.options.appraisal import Appraisal
from forecasting.money.options.comparison import compare_alternatives
from forecasting.money.options.sizing import suggest_alternatives
from forecasting.review.fleet_findings import accepting_transfers
from forecasting.review.fleet_review import review_fleet
from forecasting.review.results import assess
from forecasting.risk.assessment import Assessment
from forecasting.risk.available import available_load
from forecasting.risk.case import Case
from forecasting.risk.cyclic.adoption import adopting_cyclic_rating
from forecasting.risk.cyclic.station import cyclic_rating
from forecasting.risk.decision import Decision
from forecasting.risk.end_use_effect import end_use_effect
from forecasting.risk.load_changes.entry import check_entry, transfer_questions
from forecasting.risk.return_periods import return_levels
from forecasting.risk.verdict import Verdict
from forecasting.risk.weather.account import explain_weather, weather_sentences
from forecasting.study.alternatives import Alternative
from forecasting.study.approvals import Approval
from forecasting.study.budget import Budget
from forecasting.study.catalogue import CatalogueItem
from forecasting.study.criterion import Criterion
from forecasting.study.economics import Economics
from forecasting.study.end_uses import EndUse, FleetEndUses
from forecasting.study.file_format import dump_study, load_study
from forecasting.study.load_changes import LoadChange, PastTransfer, Transfer
from forecasting.study.network import Network, NetworkSite, Tie
from forecasting.study.override import Override
from forecasting.study.peak_days import PeakDays
from forecasting.study.ratings import Rating
from forecasting.study.study import Assumptions, Study
from forecasting.study.thermal import Thermal

__all__ = [
    "Alternative",
    "Appraisal",
    "Approval",
    "Assessment",
    "Assumptions",
    "Budget",
    "Case",
    "CatalogueItem",
    "Connection",
    "Criterion",
    "Decision",
    "Economics",
    "EndUse",
    "FleetEndUses",
    "FleetPlan",
    "LoadChange",
    "Network",
    "NetworkSite",
    "Override",
    "PastTransfer",
    "PeakDays",
    "PlanChanges",
    "Programme",
    "Rating",
    "Study",
    "Thermal",
    "Tie",
    "Transfer",
    "Verdict",
    "accepting_transfers",
    "adopting_cyclic_rating",
    "appraise",
    "approve",
    "approved_study",
    "assess",
    "assess_connection",
    "available_load",
    "check_entry",
    "compare_alternatives",
    "contests",
    "cyclic_rating",
    "decide",
    "demand_table",
    "dump_study",
    "end_use_effect",
    "energy_table",
    "entry_warnings",
    "explain_weather",
    "fleet_geojson",
    "grouped",
    "load_register",
    "load_study",
    "merge_histories",
    "merge_substations",
    "plan_fleet",
    "plan_programme",
    "published_table",
    "ratings_template",
    "read_catalogue",
    "read_network",
    "read_ratings",
    "read_stations",
    "read_ties",
    "read_weather",
    "remove_substation",
    "rename_substation",
    "return_levels",
    "review_fleet",
    "score_plan",
    "sites_in",
    "suggest_alternatives",
    "sum_of_substations",
    "system_check",
    "track_record",
    "transfer_questions",
    "weather_notices",
    "weather_sentences",
    "what_changed",
    "with_alternatives",
    "with_end_uses",
    "with_load_shapes",
    "with_loads",
    "with_network",
    "with_override",
    "with_overrides",
    "with_own_forecasts",
    "with_ratings",
    "with_seasons",
    "with_stated_forecasts",
    "with_stated_ratings",
    "with_ties",
    "with_weather",
]
