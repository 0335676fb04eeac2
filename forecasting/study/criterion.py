"""The risk that a utility accepts, and how long its projects take."""

from dataclasses import dataclass

from forecasting.messages import InputError, Message, unknown_choice

STANDARDS = {
    "criterion": Message("Build when the criterion fails"),
    "economic": Message("Build when a project pays"),
}
MOST_TOLERANCE = 25


@dataclass(frozen=True)
class Criterion:
    """The yearly chance of exceeding each rating that the utility accepts.

    The defaults mean POE10 within the normal rating and POE50 within the firm one.

    Parameters
    ----------
    normal_risk, firm_risk : float
        The accepted chance for each rating, above 0 and below 100. [%]
    lead_years : int
        The time from an order until the project serves. [years]
    standard : {"", "criterion", "economic"}
        Whether to build when the criterion fails, or when a project pays. A blank is economic once
        lost load or overload has a price, and else the criterion.
    tolerance : float
        How far the firm rating may be exceeded before a project is ordered for it. [%]
    """

    normal_risk: float = 10
    firm_risk: float = 50
    lead_years: int = 3
    standard: str = ""
    tolerance: float = 3

    def __post_init__(self) -> None:
        if not (0 < self.normal_risk < 100 and 0 < self.firm_risk < 100 and self.lead_years >= 0):
            raise InputError(
                Message(
                    "Give the accepted risk in percent, between 0 and 100, "
                    "and a lead time of zero years or more."
                )
            )
        if self.standard and self.standard not in STANDARDS:
            raise unknown_choice(self.standard, STANDARDS)
        if not 0 <= self.tolerance <= MOST_TOLERANCE:
            raise InputError(
                Message("Give the tolerance in percent, from 0 to {most}.", most=MOST_TOLERANCE)
            )
