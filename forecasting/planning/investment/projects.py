"""A substation's candidate projects as yearly figures, for a fleet's programme to choose from."""

from collections.abc import Sequence
from dataclasses import dataclass

from forecasting.numerics.arrays import Array
from forecasting.planning.assessment import Assessment
from forecasting.planning.investment.alternatives import Alternative, stages_of
from forecasting.planning.investment.catalogue import CatalogueItem
from forecasting.planning.investment.outcomes import Neighbours, Site, Stages
from forecasting.planning.investment.sizing import next_stages
from forecasting.planning.investment.timing import Option, Step, discounting


@dataclass(frozen=True, eq=False)
class Project:
    """One stage. `avoided` and `unserved` (MWh left) are each year's, if it is in service then.

    Both are on top of the stages that it comes `after`, and count a transfer's neighbour.
    `best_year` is that of the appraisal, and None if it never pays.
    """

    alternative: Alternative
    after: Stages
    capital_cost: float
    annualised_cost: float
    earliest_year: int
    best_year: int | None
    avoided: Array
    unserved: Array


@dataclass(frozen=True, eq=False)
class Candidates:
    """`cost` and `unserved` (MWh; NaN if lost load has no value) are those of doing nothing."""

    substation: str
    years: Array
    discount: Array
    cost: Array
    unserved: Array
    projects: tuple[Project, ...]

    def in_service(self, project: Project, year: int) -> Array:
        """True for each year in which a project built for `year` works."""
        return Step(project.alternative, year).in_service(self.years)

    def npv(self, project: Project, year: int) -> float:
        gain = (project.avoided - project.annualised_cost) * self.in_service(project, year)
        return float(gain @ self.discount)


def candidate_projects(
    result: Assessment,
    alternatives: Sequence[Alternative],
    catalogue: Sequence[CatalogueItem],
    neighbour: Neighbours | None = None,
) -> Candidates:
    """The `alternatives` or, with none, the catalogue's next stages, at the case's own prices.

    It needs no Study and no further fit, so it can run in a worker beside the assessment. Only a
    transfer asks for its `neighbour`, by name. Projects that follow nothing exclude one another.
    """
    site = Site(result, result.case.economics, neighbour)
    alternatives = alternatives or [one.alternative for one in next_stages(result, catalogue)]
    projects = []
    for last in alternatives if site.earliest <= site.years[-1] else ():
        site.check(stages := stages_of(last, alternatives))
        earlier = Option(site)
        for stage in stages[:-1]:
            earlier = earlier.then(stage, None)
        before, built = site.outcome(stages[:-1]), site.outcome(stages)
        costs = last.cost, earlier.annualised(last)
        years = site.earliest, earlier.best_year(last)
        projects.append(
            Project(last, stages[:-1], *costs, *years, before.cost - built.cost, built.unserved)
        )
    nothing, name = site.outcome(()), result.case.history.substation
    return Candidates(
        name, site.years, discounting(site), nothing.cost, nothing.unserved, tuple(projects)
    )
