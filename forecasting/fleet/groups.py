"""A fleet's results for one part of the network, and summed up by region or supply point."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from forecasting.fleet.plan import ASSESSED, FleetPlan
from forecasting.fleet.programme import Programme
from forecasting.inputs.names import matcher
from forecasting.inputs.options import listing
from forecasting.messages import InputError, Message, unknown_choice
from forecasting.study.network import Network
from forecasting.study.study import Study

GROUPINGS = {
    "region": Message("Region"),
    "supply-point": Message("Supply point"),
    "top-supply-point": Message("Top supply point"),
}
_COUNTS = {"order": "to_order", "transfer": "to_transfer", "check-data": "to_check"}
_COUNTS |= {"watch": "to_watch"}
_NO_NETWORK = Message("The study has no such groups. Load a network with regions or supply points.")
_NO_GROUP = Message("(none)")


def regions(study: Study) -> list[str]:
    return sorted({study.network.region(name) for name in study.site_names} - {""})


def groupings(study: Study) -> dict[str, Message]:
    """Those that the study's network allows."""
    tiered = any(study.network.parent(point) for point in study.supply_points)
    allowed = regions(study), study.supply_points, tiered
    return {key: label for (key, label), can in zip(GROUPINGS.items(), allowed, strict=True) if can}


def sites_in(study: Study, region: str = "", supply_point: str = "") -> list[str]:
    """List the sites in one part of the network.

    Parameters
    ----------
    study : Study
    region : str, optional
        Keep the sites of this region.
    supply_point : str, optional
        Keep this supply point, and the sites below it at any depth.

    Returns
    -------
    list of str
        The substations and supply points that meet both conditions, for `FleetPlan.part` and
        `Programme.part`.

    Raises
    ------
    InputError
        If there is no such region or supply point, or no site is in both.
    """
    network, names = study.network, list(study.site_names)
    if region:
        region = _one_of(region, regions(study))
        names = [name for name in names if network.region(name) == region]
    if supply_point:
        point = _one_of(supply_point, study.supply_points)
        names = [name for name in names if point in (name, *network.ancestors(name))]
    if not names:
        raise InputError(
            Message("{point} feeds no site in {region}.", point=supply_point, region=region)
        )
    return names


def _one_of(text: str, known: Iterable[str]) -> str:
    if not (known := list(known)):
        raise InputError(_NO_NETWORK)
    if (name := matcher(known)(text)) is None:
        raise InputError(
            Message(
                "The network has no '{name}'. Choose from: {known}.",
                name=text,
                known=listing(known),
            )
        )
    return name


def grouped(study: Study, results: FleetPlan | Programme, by: str = "region") -> pd.DataFrame:
    """Sum up a fleet's plan or its programme for each region or supply point.

    Parameters
    ----------
    study : Study
        Its network gives the groups.
    results : FleetPlan or Programme
    by : {"region", "supply-point", "top-supply-point"}, default "region"
        A substation's supply point is the one that feeds it directly. A supply point is in its own
        group. So each site is counted once.

    Returns
    -------
    pandas.DataFrame
        A row for each group. Of a plan: the count of ``substations`` and of each action, the
        ``first_year_at_risk``, and a rated supply point's own ``available`` load. Of a programme:
        the count of ``projects``, the first ``order_by_year``, and their ``capital_cost``.

    Raises
    ------
    InputError
        If the network has no such groups.
    """
    require_grouping(study, by)
    if isinstance(results, Programme):
        return _of_programme(study.network, results, by)
    return grouped_ranking(study.network, results.ranking, by)


def require_grouping(study: Study, by: str) -> None:
    if by not in GROUPINGS:
        raise unknown_choice(by, GROUPINGS)
    if by not in groupings(study) and not (by == "top-supply-point" and study.supply_points):
        raise InputError(_NO_NETWORK)


def _groups(network: Network, names: pd.Series, by: str) -> pd.Series:
    def group(name: str) -> str:
        if by == "region":
            return network.region(name)
        points = [name] * network.is_supply_point(name) + list(network.ancestors(name)) or [""]
        return points[0 if by == "supply-point" else -1]

    column = "region" if by == "region" else "supply_point"
    return pd.Series([group(n) or _NO_GROUP for n in names], names.index, object, column)


def grouped_ranking(network: Network, ranking: pd.DataFrame, by: str) -> pd.DataFrame:
    """The groups with most to do come first. An unrated supply point has no part in it."""
    points = ranking["substation"].isin(network.supply_points)
    rows = ranking[~points | ranking["status"].isin(ASSESSED)]
    groups = _groups(network, rows["substation"], by)
    counted = pd.DataFrame(
        {
            "substations": ~points[rows.index] & (rows["status"] != "closed"),
            **{column: rows["action"] == action for action, column in _COUNTS.items()},
        }
    )
    table = counted.groupby(groups).sum()
    at_risk = rows["first_year_at_risk"].mask(rows["action"] == "check-data")
    table["first_year_at_risk"] = at_risk.groupby(groups).min()
    if by != "region" and len(own := rows[points[rows.index]].set_index("substation")):
        table = table.join(own[["available", "unit"]]).fillna({"unit": ""})
    order = [*_COUNTS.values(), groups.name]
    table = table.reset_index().sort_values(order, ascending=[False] * len(_COUNTS) + [True])
    return table.reset_index(drop=True)


def _of_programme(network: Network, programme: Programme, by: str) -> pd.DataFrame:
    built = programme.projects[programme.projects["year"].notna()]
    ties = {name: [tie.name for tie in site.ties] for name, site in programme.prospects.items()}
    moved = np.array([row.project in ties[row.substation] for row in built.itertuples()], bool)
    built = built.assign(moved=moved, works=~moved)
    groups = _groups(network, built["substation"], by)
    table = built.groupby(groups).agg(
        projects=("works", "sum"),
        to_order=("order_now", "sum"),
        to_transfer=("moved", "sum"),
        order_by_year=("order_by_year", "min"),
        capital_cost=("capital_cost", "sum"),
        placeholder=("placeholder", "any"),
    )
    table = table.reset_index().sort_values(["capital_cost", groups.name], ascending=[False, True])
    return table.assign(currency=programme.currency).reset_index(drop=True)
