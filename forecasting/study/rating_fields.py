"""The fields of a rating, described once for the reader, the grid, the flags and the report."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from forecasting.inputs.reading.ratings import fields as headings
from forecasting.inputs.reading.ratings.fields import Spelling, each_pair
from forecasting.messages import InputError, Message, unknown_choice


@dataclass(frozen=True, eq=False)
class RatingField:
    """One attribute of `Rating`.

    Attributes
    ----------
    name : str
        The attribute. With hyphens, it is also the flag.
    label : Message
        What a report and the preview of a file call it.
    holds : str
        A "power" is in the rating's unit, and "sizes" are several of them. A "number" is in
        `unit`. A "choice" is a key of `choices`. A "key" says which months a row is for, or
        which unit it is in.
    spelling : Spelling
        The headings that name it in a file.
    unit : str
        Of a number. The reader converts a file's cells to "months", "% a year" or "per MWh".
    default : float or str, optional
        What holds where neither a rating nor the study gives a value.
    limits : tuple of float
        The least and the most that a number may be. `refusal` is the message for any other.
    choices : mapping
        The label of each choice, from the least demanding to the most.
    cautious : {"lowest", "highest"}
        Which value holds where two rows for the same year and season disagree.
    short_label, help : Message, optional
        The heading and the tooltip of its column in the grid.
    flag_help : str
        The help of its flag. The capacities' flags differ by command, and have none here.
    heading : str
        Its column in the template, where that is not `name`.
    of_study : bool
        Whether `Economics` has a value for every substation that gives none.
    prices : bool
        Whether only energy and its cost depend on it.
    """

    name: str
    label: Message
    holds: Literal["power", "sizes", "number", "choice", "key"]
    spelling: Spelling
    unit: str = ""
    default: Any = None
    limits: tuple[float, float] = (0, math.inf)
    refusal: Message | None = None
    choices: Mapping[str, Message] = field(default_factory=dict)
    cautious: Literal["lowest", "highest"] = "lowest"
    short_label: Message | None = None
    help: Message | None = None
    flag_help: str = ""
    heading: str = ""
    of_study: bool = False
    prices: bool = False

    @property
    def flag(self) -> str:
        return "--" + self.name.replace("_", "-")

    @property
    def column(self) -> headings.Field:
        """What the file reader needs to know of it."""
        choices = tuple(self.choices.items())
        return headings.Field(self.name, self.label, self.holds, self.spelling, self.unit, choices)

    def as_number(self, value: Any) -> float:
        """A choice is its position among the choices."""
        return list(self.choices).index(value) if self.choices else value

    def most_cautious(self, values: Iterable[Any]) -> Any:
        """Of values that disagree."""
        return (min if self.cautious == "lowest" else max)(values, key=self.as_number)

    def check(self, value: Any) -> None:
        """Refuse a value outside the limits or the choices. None is a blank."""
        if value is None:
            return
        if self.choices:
            if value not in self.choices:
                raise unknown_choice(str(value), self.choices)
        elif not (self.limits[0] <= value <= self.limits[1] and math.isfinite(value)):
            low, high = self.limits
            usual = Message(
                "{label}: give a number from {low:g} to {high:g}.",
                label=self.label,
                low=low,
                high=high,
            )
            raise InputError(self.refusal or usual)


def _basic(name: str, holds: Any, **more: Any) -> RatingField:
    """Files of peaks and of sites have these columns too, so their reader spells them."""
    column = headings.BASIC_FIELDS[name]
    return RatingField(name, column.label, holds, column.spelling, **more)


_RATE = "percent pct pu per por annual anual annum year yr ano pa p"
_FAILURES = "falla fallas fallo fallos falha falhas averia averias salida salidas"
_TIME = "h hr hrs hours horas d days dias weeks semanas month months mths mes meses years anos"
_UNSERVED = (
    "unserved energy",
    "energy not supplied",
    "energy not served",
    "energia no suministrada",
    "energia no servida",
    "energia nao suprida",
    "carga perdida",
    "ens",
    "falla",
    "racionamiento",
    "deficit",
)
_MONEY = (
    "usd us aud nzd nz cad eur gbp mxn cop clp ars pen brl r zar inr dollars dolares euros pesos "
    "k thousand thousands mil miles"
)

BASIC_FIELDS = (
    _basic("normal", "power", short_label=Message("Capacity"), heading="capacity"),
    _basic("firm", "power", short_label=Message("Firm capacity"), heading="firm_capacity"),
    _basic("unit", "key"),
    _basic("power_factor", "number", limits=(0.1, 1)),
    _basic("season", "key", help=Message("Leave it blank if the rating holds all year.")),
    _basic(
        "year",
        "key",
        short_label=Message("From year"),
        help=Message("Leave it blank for today's rating."),
    ),
    _basic(
        "transformers",
        "sizes",
        help=Message(
            "The transformers' sizes, such as 25+25. A capacity that is left blank is worked out "
            "from them."
        ),
    ),
)
# A new field goes at the end, here and in `Rating`.
OPTIONAL_FIELDS = (
    RatingField(
        "outage_rate",
        Message("Outage rate (% a year)"),
        "number",
        Spelling(
            each_pair("outage outages failure failures fault", "rate probability frequency year yr")
            + ", "
            + each_pair("tasa taxa frecuencia probabilidad", _FAILURES),
            f"{_RATE} {headings.TRANSFORMER_WORDS} major forced unplanned forzada unit each",
        ),
        unit="% a year",
        default=1.0,
        limits=(0, 100),
        refusal=Message("Give the outage rate in percent a year, from 0 to 100."),
        cautious="highest",
        short_label=Message("Outages (% a year)"),
        flag_help="percent a year, for each transformer",
        of_study=True,
        prices=True,
    ),
    RatingField(
        "repair_months",
        Message("Repair time (months)"),
        "number",
        Spelling(
            "mttr, tmpr, tmr, repair, repairs, reparacion, reparo, outage duration, duracion falla",
            f"{headings.ONE_TRANSFORMER_WORDS} {_TIME} mean average time to duration tiempo tempo "
            "medio promedio major",
        ),
        unit="months",
        default=2.6,
        limits=(0, 60),
        refusal=Message("Give the repair time in months, from 0 to 60."),
        cautious="highest",
        short_label=Message("Repair (months)"),
        flag_help="how long an outage lasts",
        of_study=True,
        prices=True,
    ),
    RatingField(
        "transfer_capacity",
        Message("Transfer capacity"),
        "power",
        Spelling(
            each_pair(
                "transfer transfers transferencia",
                "capacity capability load available capacidad capacidade carga",
            )
            + ", transferable, transferible, transferivel, transfer, transferencia",
            "emergency emergencia max maximum maxima away disponible",
        ),
        default=0.0,
        refusal=Message("Give a transfer capacity of zero or more."),
        short_label=Message("Transfer"),
        help=Message("The load that can be switched to neighbours while a transformer is out."),
        flag_help="load that can be moved away in an outage",
        prices=True,
    ),
    RatingField(
        "lost_load_value",
        Message("Value of lost load (per MWh)"),
        "number",
        Spelling(
            "voll, vcr, cens, vens, value lost load, customer reliability, "
            + ", ".join(
                f"{price} {what}"
                for price in ("value", "cost", "valor", "costo", "coste", "custo")
                for what in _UNSERVED
            ),
            f"{_MONEY} per por",
        ),
        unit="per MWh",
        refusal=Message("Give a value of lost load of zero or more, for each MWh."),
        cautious="highest",
        short_label=Message("Value of a lost MWh"),
        flag_help="for each MWh",
        of_study=True,
        prices=True,
    ),
    RatingField(
        "load_factor",
        Message("Load factor"),
        "number",
        Spelling(
            "load factor, loadfactor, lf, factor carga, fator carga",
            f"{_RATE} assumed typical average medio {headings.SITE_WORDS}",
            percent=(5, 100),
        ),
        limits=(0.05, 1),
        refusal=Message("Give a load factor from 0.05 to 1, such as 0.55."),
        cautious="highest",
        flag_help="mean over peak, where there are no hourly readings",
        of_study=True,
        prices=True,
    ),
    RatingField(
        "security",
        Message("Security class"),
        "choice",
        Spelling(
            "security, seguridad, seguranca",
            "class classification category type standard level criterion of supply clase classe "
            "clasificacion categoria tipo nivel criterio suministro",
            synonyms=(
                ("N", "N-0, N security, N secure, N only"),
                ("N-1", "N minus 1, N menos 1, N-1 security, N-1 secure, N-1 firm, full N-1"),
                (
                    "N-1 switched",
                    "switched N-1, switched, N-1 sw, N-1 s, N-1 switch, N-1 switching, "
                    "N-1 with switching, N-1 with transfer, N-1 conmutado, N-1 conmutada, "
                    "N-1 con transferencia, N-1 con maniobra, N-1 com manobra, N-1 chaveado",
                ),
            ),
        ),
        default="N-1",
        choices={
            "N": Message("N"),
            "N-1 switched": Message("N-1 switched"),
            "N-1": Message("N-1"),
        },
        cautious="highest",
        short_label=Message("Security"),
        help=Message(
            "N accepts that an outage drops load. N-1 switched counts the transfer capacity toward "
            "the firm capacity. A blank is N-1."
        ),
        flag_help="the class to which the site is planned",
    ),
)
RATING_FIELDS = {described.name: described for described in (*BASIC_FIELDS, *OPTIONAL_FIELDS)}
ENERGY_FIELDS = tuple(described.name for described in OPTIONAL_FIELDS if described.prices)
STUDY_FIELDS = tuple(described.name for described in OPTIONAL_FIELDS if described.of_study)
FILE_FIELDS = headings.Fields(described.column for described in OPTIONAL_FIELDS)
