"""From a substation's need to the one action that it calls for."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

from forecasting.inputs.quality.edits import Edit
from forecasting.messages import Message
from forecasting.risk.need import Need

# From the most pressing to the least.
ACTIONS = {
    "order": Message("Order"),
    "transfer": Message("Transfer load"),
    "check-data": Message("Check the data"),
    "planned": Message("Already planned"),
    "watch": Message("Watch"),
    "none": Message("No action"),
}


class Move(NamedTuple):
    """A load that goes to a neighbour for good from `year`. It is `tied` if a tie carries it."""

    neighbour: str
    size: float
    year: int
    tied: bool


@dataclass(frozen=True)
class Decision:
    """What to do about one substation before next year's review. Get one from `decide`.

    Every year is a planning year, and every load is in the unit of the peaks.

    Parameters
    ----------
    action : {"order", "transfer", "planned", "watch", "check-data", "none"}
        What to do now.
    reason : str
        Why. An order is "needed" or "pays". A transfer is by "switching", over a "tie", or is a
        "project". What is planned is an "upgrade" or a "transfer".
        A site is watched because its need "can-wait", is
        within the "tolerance", is "met-by-transfer", "does-not-pay", is "passing", rests on
        "one-peak", or is "near", or because a recent peak "exceeded" a rating.
    standard : {"criterion", "economic"}
        The standard to which it is planned.
    action_year : int, optional
        When to order or to transfer, or when what is planned arrives. For a site that is watched,
        it is the year of the order if one is in sight.
    order_by : int, optional
        The year in which to order. It is None unless the project must serve within ten years.
    service_year : int, optional
        The first year in which a project should serve, as far as the forecast reaches.
    trigger_peak : float, optional
        For a site that is watched: the annual peak that calls for an order, if it is exceeded in
        two years running.
    chance_needed : float, optional
        For an order: the chance, from 0 to 1, that the project is needed in its first three years.
    problem : Message, optional
        For "check-data": what cannot be believed.
    set_aside : tuple of Edit
        Where one suspect peak would call for an order: the edit that the advice assumes.
    transfers : tuple of Move
        Each recommended transfer's ``neighbour``, ``size`` and ``year``. If they are ``tied``,
        `service_year` and `order_by` are those of the project that must still follow them.
    """

    action: str
    reason: str = ""
    standard: str = "criterion"
    action_year: int | None = None
    order_by: int | None = None
    service_year: int | None = None
    trigger_peak: float | None = None
    chance_needed: float | None = None
    problem: Message | None = None
    set_aside: tuple[Edit, ...] = ()
    transfers: tuple[Move, ...] = ()

    @property
    def over_ties(self) -> tuple[Move, ...]:
        """The `transfers` that need nothing built."""
        return tuple(move for move in self.transfers if move.tied)

    def columns(self) -> dict[str, str | int | float | None]:
        """``action``, ``action_year`` and ``trigger_peak``, for a table's row."""
        return {
            "action": self.action,
            "action_year": self.action_year,
            "trigger_peak": self.trigger_peak,
        }


class Timing(NamedTuple):
    """When the study's standard calls for a project, and whether that project is a transfer.

    `margin` gives the load that, added today, would call for an order now.
    """

    standard: str
    service_year: int | None
    margin: Callable[[], float]
    transfer: bool = False
    moves: tuple[Move, ...] = ()


def criterion_timing(need: Need) -> Timing:
    def margin() -> float:
        return need.margin(need.earliest, need.limits(tolerant=True, transfers=True))

    return Timing("criterion", need.service_year, margin)


def decision_for(need: Need, timing: Timing) -> Decision:
    """The first action that applies, of order, planned, transfer, watch and none."""
    service = timing.service_year
    in_sight = service is not None and service <= need.last_year
    decision = Decision(
        "none", standard=timing.standard, service_year=service, transfers=timing.moves
    )
    tie_year = min((move.year for move in decision.over_ties), default=None)
    if service is not None and service <= need.earliest:
        if timing.transfer:
            return replace(decision, action="transfer", reason="project", action_year=service)
        return replace(
            decision,
            action="order",
            reason="pays"
            if timing.standard == "economic" and need.overload_year != service
            else "needed",
            action_year=need.this_year,
            order_by=need.this_year,
            chance_needed=need.chance_needed(service),
        )
    if service is not None and in_sight:
        decision = replace(decision, order_by=service - need.result.case.criterion.lead_years)
    if tie_year is not None and tie_year <= need.earliest:
        return replace(decision, action="transfer", reason="tie", action_year=tie_year)
    if (planned := need.planned) and (service is None or service > planned.year):
        reason = "upgrade" if planned.upgrade else "transfer"
        return replace(decision, action="planned", reason=reason, action_year=planned.year)
    if (year := need.transfer_year) is not None and need.service_year != need.earliest:
        return replace(decision, action="transfer", reason="switching", action_year=year)
    if tie_year is not None and tie_year <= need.last_year:
        return replace(decision, action="transfer", reason="tie", action_year=tie_year)
    if reason := "can-wait" if in_sight else _reason_to_watch(need):
        return watched(decision, reason, need, timing)
    return decision


def watched(decision: Decision, reason: str, need: Need, timing: Timing) -> Decision:
    """The trigger is the typical peak at which the action would have been to order.

    One year's peak may be weather or switching, so the wording asks for two running.
    """
    forecast = need.result.forecast
    whole = forecast.years[forecast.horizon.open.all(axis=1) & (forecast.years >= need.this_year)]
    typical = forecast.annual((50,), [int(whole[0] if whole.size else forecast.years[-1])])[0, 0]
    return replace(
        decision,
        action="watch",
        reason=reason,
        action_year=decision.order_by,
        trigger_peak=float(typical) + max(timing.margin(), 0),
    )


def _reason_to_watch(need: Need) -> str:
    """Of a site that needs no project within ten years. Blank for none."""
    if need.year is None or need.year > need.last_year:
        return "near" if need.near_miss else "exceeded" if need.exceeded_lately else ""
    ahead = (need.years >= need.earliest) & (need.years <= need.last_year)
    for flagged, reason in (
        (need.unmet, "does-not-pay"),
        (need.beyond_tolerance, "met-by-transfer"),
        (need.failing, "tolerance"),
    ):
        if (flagged & ahead).any():
            return reason
    forecast = need.result.forecast
    on_record = need.year == forecast.years[0] and forecast.horizon.starts_midyear
    return "one-peak" if on_record and not need.failing[1:].any() else "passing"
