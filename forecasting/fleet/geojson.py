"""A fleet's plan as GeoJSON (RFC 7946), for a utility's GIS."""

import json
import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from forecasting.fleet.plan import FleetPlan
from forecasting.messages import InputError, Message
from forecasting.study.network import Network, Tie
from forecasting.study.study import Study

_COLUMNS = ["substation", "site_kind", "parent", "region", "status", "action", "action_year"]
_COLUMNS += ["order_by_year", "first_year_at_risk", "last_peak", "capacity", "firm_capacity"]
_COLUMNS += ["unit", "transfer_to", "transfer_size", "available"]


def fleet_geojson(study: Study, plan: FleetPlan) -> str:
    """Write a fleet's sites and ties as GeoJSON, to RFC 7946.

    Parameters
    ----------
    study : Study
        Its network gives the positions, which are taken to be in WGS 84.
    plan : FleetPlan
        The study's plan, or a `part` of it.

    Returns
    -------
    str
        A feature collection, to be saved as UTF-8. Each site is a point, with its action, its
        ratings and its available load in each year, such as ``available_2030``. Each tie is a
        line. A feature whose position is not known has no geometry.

    Raises
    ------
    InputError
        If no site has a position.
    """
    network, names = study.network, set(plan.ranking["substation"])
    if not any(map(network.position, names)):
        raise InputError(
            Message("No site has a position. Load a network with latitude and longitude.")
        )
    ties = (_tie(network, tie) for tie in network.ties if names & {tie.first, tie.second})
    features = [*_sites(network, plan), *ties]
    collection = {"type": "FeatureCollection", "features": features}
    return json.dumps(collection, ensure_ascii=False, allow_nan=False) + "\n"


def _sites(network: Network, plan: FleetPlan) -> Iterator[dict[str, Any]]:
    rows = plan.ranking[[column for column in _COLUMNS if column in plan.ranking]]
    doubted = rows["action"] == "check-data"
    rows = rows.assign(first_year_at_risk=rows["first_year_at_risk"].mask(doubted))
    rows = rows.join(plan.available().add_prefix("available_"), on="substation")
    for row in rows.to_dict("records"):
        position = network.position(row["substation"])
        point = position and {"type": "Point", "coordinates": position[::-1]}
        yield _feature(point, row)


def _tie(network: Network, tie: Tie) -> dict[str, Any]:
    here, there = network.position(tie.first), network.position(tie.second)
    properties = {"site_kind": "tie", "substation": tie.first, "neighbour": tie.second}
    line = _line(here[::-1], there[::-1]) if here and there else None
    return _feature(line, {**properties, "size": tie.size, "unit": tie.unit})


def _line(start: tuple[float, float], end: tuple[float, float]) -> dict[str, Any]:
    """One that crosses the antimeridian is cut there, as section 3.1.9 asks."""
    if abs(start[0] - end[0]) <= 180:
        return {"type": "LineString", "coordinates": [start, end]}
    edge, span = math.copysign(180, start[0]), 360 - abs(start[0] - end[0])
    north = start[1] + (end[1] - start[1]) * abs(edge - start[0]) / (span or 1)
    parts = [[start, (edge, north)], [(-edge, north), end]]
    return {"type": "MultiLineString", "coordinates": parts}


def _feature(geometry: dict[str, Any] | None, properties: dict[Any, Any]) -> dict[str, Any]:
    plain = {name: _plain(value) for name, value in properties.items()}
    return {"type": "Feature", "geometry": geometry, "properties": plain}


def _plain(value: Any) -> Any:
    """JSON has neither NaN nor infinity."""
    value = value.item() if isinstance(value, np.generic) else value
    if pd.isna(value) or value in ("", math.inf, -math.inf):
        return None
    return float(f"{value:.6g}") if isinstance(value, float) else value
