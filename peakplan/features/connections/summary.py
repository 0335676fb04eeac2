"""The tables of an answer, and the answer as one printed page."""

import numpy as np
import pandas as pd

from forecasting.planning import Connection
from peakplan.features.connections.figures import room_by_year
from peakplan.report.page import html_report
from peakplan.report.section import Report, Section
from peakplan.tables.presenting import load_decimals, present
from peakplan.wording.language import local, t


def by_year(connection: Connection) -> pd.DataFrame:
    table = connection.table()
    own = table[table["substation"] == connection.room.name]
    columns = ["year", "available", "available_in_year", "fits", "limit", "limit_rating"]
    curtailed = ["curtailed_hours", "curtailed_energy"] * (not connection.fits)
    return _rounded_down(own[columns + curtailed])


def nearest(connection: Connection) -> pd.DataFrame:
    """The other sites at which the load fits from the year asked."""
    table = connection.table()
    first = table[table["year"] == connection.room.years[0]].iloc[1:]
    columns = ["substation", "distance_km", "available", "limit"]
    return _rounded_down(first.loc[first["fits"], columns].dropna(axis=1, how="all"))


def _rounded_down(table: pd.DataFrame) -> pd.DataFrame:
    """As in the answer's sentences, so that a load of the size shown does fit."""
    rooms = table.filter(["available", "available_in_year"]).astype(float)
    scales = {name: 10 ** load_decimals(cells) for name, cells in rooms.items()}
    return table.assign(
        **{name: np.floor((rooms[name] * by).round(6)) / by for name, by in scales.items()}
    )


def answer_page(connection: Connection, name: str = "") -> bytes:
    """`name` is what the user calls the load."""
    unit, first_month, sections = connection.unit, connection.first_month, []
    title = t("Connection at {name}", name=connection.room.name)
    if not connection.room.unknown:
        table = present(by_year(connection), unit, first_month=first_month)
        figure = room_by_year(connection, 220)
        sections.append(Section(t("By year of connection"), figure=figure, table=table))
    if len(sites := nearest(connection)):
        sections.append(Section(t("Nearest sites where it fits"), table=present(sites, unit)))
    verdict = [" ".join(map(local, paragraph)) for paragraph in connection.paragraphs()]
    report = Report(
        f"{title}: {name}" if name else title,
        verdict,
        connection.notes(),
        sections,
        first_month=first_month,
    )
    return html_report(report)
