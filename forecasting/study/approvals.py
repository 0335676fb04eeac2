"""An approved plan, as a study holds it: who approved it, its inputs and its results."""

import datetime
import math
import zlib
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import TYPE_CHECKING

from forecasting.messages import InputError, Message
from forecasting.study.stored_text import Text

if TYPE_CHECKING:
    from pydantic import TypeAdapter

_MOST_BYTES = 200_000_000  # once unpacked


@dataclass(frozen=True)
class ApprovedLevels:
    """The forecast peak of a year or a season, and its ratings, for each of a site's `years`.

    `months` run from 1 to 12. A rating that the site lacks is NaN. Where the planner's forecast
    drove the plan, `model_poe50` is what the model alone gave. Otherwise it is empty.
    """

    season: Text
    months: tuple[int, ...]
    poe90: tuple[float, ...]
    poe50: tuple[float, ...]
    poe10: tuple[float, ...]
    normal: tuple[float, ...]
    firm: tuple[float, ...]
    model_poe50: tuple[float, ...] = ()


@dataclass(frozen=True)
class ApprovedSite:
    """One substation's results. Years are planning years, and loads are in its `unit`.

    `status` is that of the fleet's ranking. A site that was not assessed has no `annual` levels,
    and its `verdict` says why. The fields from `action` to `chance_needed` are its `Decision`'s.
    `data_end` is the number of the first month that the plan did not know. `available` is the
    ranking's, and `recorded` holds each whole year's peak on record, as (year, peak).
    Where the data ended within a year, `next_year` forecasts the peak of the next twelve months.
    """

    substation: str
    status: str
    verdict: tuple[Text, ...]
    warnings: tuple[Text, ...] = ()
    unit: str = ""
    first_month: int = 1
    data_end: int = 0
    action: str = ""
    reason: str = ""
    standard: str = ""
    action_year: int | None = None
    order_by: int | None = None
    service_year: int | None = None
    trigger_peak: float | None = None
    chance_needed: float | None = None
    need_year: int | None = None
    available: float = math.nan
    years: tuple[int, ...] = ()
    available_by_year: tuple[float, ...] = ()
    annual: ApprovedLevels | None = None
    seasons: tuple[ApprovedLevels, ...] = ()
    recorded: tuple[tuple[int, float], ...] = ()
    next_year: ApprovedLevels | None = None


@dataclass(frozen=True)
class ApprovedProject:
    """A row of `Programme.projects`. One that the budget left out has no `year`."""

    substation: str
    project: Text
    year: int | None
    order_by_year: int | None
    capital_cost: float
    npv: float
    decision: str
    placeholder: bool


@dataclass(frozen=True)
class ApprovedResults:
    """What was approved. `sites` run from the most pressing action to the least.

    `verdict` and `programme` are the sentences on the fleet and on its projects.
    """

    verdict: tuple[Text, ...]
    warnings: tuple[Text, ...]
    sites: tuple[ApprovedSite, ...]
    programme: tuple[Text, ...]
    projects: tuple[ApprovedProject, ...]
    currency: str
    poe_range: str

    @cached_property
    def by_name(self) -> dict[str, ApprovedSite]:
        """The `sites`, by the names that they had when the plan was approved."""
        return {site.substation: site for site in self.sites}

    def packed(self) -> bytes:
        """As an `Approval` stores them."""
        return zlib.compress(_adapter().dump_json([self]))


@dataclass(frozen=True)
class Approval:
    """A plan as it was approved. `approve` makes one, and nothing changes it afterwards.

    Parameters
    ----------
    name : str
        Such as "2026 annual plan". No two approvals of a study share a name.
    date : datetime.date
        When it was approved.
    approver, note : str
        Who approved it, and their own words.
    version : str
        The release of Peakplan that worked out the results.
    packed_inputs : bytes
        The study file, compressed. `approved_study` opens it.
    packed_results : bytes
        The `results` as compressed JSON.
    """

    name: str
    date: datetime.date
    approver: str
    note: str
    version: str
    packed_inputs: bytes = field(repr=False)
    packed_results: bytes = field(repr=False)

    def __post_init__(self) -> None:
        if not self.name.strip():
            raise InputError(Message("Give the plan a name, such as 2026 annual plan."))
        if not self.approver.strip():
            raise InputError(Message("Say who approves the plan."))

    @cached_property
    def results(self) -> ApprovedResults:
        """What was approved, as it was stored. Nothing is worked out again."""
        try:
            (results,) = _adapter().validate_json(self._unpacked(self.packed_results))
        except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
            raise self._damaged() from error
        return results

    def study_file(self) -> bytes:
        """The inputs, as the content of a .peakplan file in the format of its day."""
        return self._unpacked(self.packed_inputs)

    def _unpacked(self, packed: bytes) -> bytes:
        stream = zlib.decompressobj()
        try:
            content = stream.decompress(packed, _MOST_BYTES)
        except zlib.error as error:
            raise self._damaged() from error
        if not stream.eof:
            raise self._damaged()
        return content

    def _damaged(self) -> InputError:
        return InputError(
            Message(
                "The approved plan '{name}' is damaged. Open an earlier copy of the study.",
                name=self.name,
            )
        )


def joined(*approvals: Iterable[Approval]) -> tuple[Approval, ...]:
    """Every approval of these copies of one study, each once."""
    return tuple(dict.fromkeys(approval for held in approvals for approval in held))


@cache
def _adapter() -> "TypeAdapter[list[ApprovedResults]]":
    """It takes a list of one, through which the settings reach nested classes."""
    from pydantic import ConfigDict, TypeAdapter

    return TypeAdapter(list[ApprovedResults], config=ConfigDict(ser_json_inf_nan="strings"))
