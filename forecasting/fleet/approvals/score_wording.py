"""What a plan's score says. Medians, so that one load transfer does not decide the answer."""

from collections.abc import Iterator

import pandas as pd

from forecasting.messages import Message, plural


def sentences(table: pd.DataFrame, name: str) -> Iterator[Message]:
    table = table.dropna(subset="plan_error")
    if table.empty:
        yield Message("'{name}' has no whole year of new peaks to be scored on yet.", name=name)
        return
    errors = table["plan_error"]
    yield Message("The peaks since '{name}' came in {side}.", name=name, side=_side(errors))
    if len(table) > 1:
        yield Message(
            "That is the median of {count} annual peaks. Half of them were within {miss:.1f}% of "
            "their POE50.",
            count=len(table),
            miss=errors.abs().median(),
        )
    yield from _of_range(table.dropna(subset=["poe90", "poe10"]))
    yield _of_weather(table)
    yield from _of_overrides(table.dropna(subset="model_error"))


def _side(errors: pd.Series) -> Message:
    typical = round(errors.median(), 1)
    if typical > 0:
        return Message("{size:.1f}% above its forecast", size=typical)
    if typical < 0:
        return Message("{size:.1f}% below its forecast", size=-typical)
    return Message("on its forecast")


def _of_range(rows: pd.DataFrame) -> Iterator[Message]:
    if len(rows) > 1:
        yield Message(
            "Above POE10: {above} of {count}. Below POE90: {below}. About one in ten is expected "
            "on each side.",
            above=int((rows["actual"] > rows["poe10"]).sum()),
            below=int((rows["actual"] < rows["poe90"]).sum()),
            count=len(rows),
        )


def _of_weather(table: pd.DataFrame) -> Message:
    corrected = table["corrected_error"].dropna()
    if corrected.empty:
        return Message("No temperatures cover these peaks, so they are not corrected for weather.")
    if len(corrected) == len(table):
        return Message("Corrected for weather, they came in {side}.", side=_side(corrected))
    return Message(
        "Temperatures cover {count} of them. Corrected for weather, those came in {side}.",
        count=len(corrected),
        side=_side(corrected),
    )


def _of_overrides(rows: pd.DataFrame) -> Iterator[Message]:
    if rows.empty:
        return
    planner, model = rows["plan_error"].abs(), rows["model_error"].abs()
    sites = rows["substation"].nunique()
    several = Message("{count} substations", count=sites)
    yield Message(
        "The planner's forecast of {sites} was out by {planner:.1f}%, and the model's by "
        "{model:.1f}%.",
        sites=plural(sites, rows["substation"].iloc[0], several),
        planner=planner.median(),
        model=model.median(),
    )
    if len(rows) > 1:
        misses = rows[["poe50", "model_poe50"]].sub(rows["actual"], axis=0).abs()
        yield Message(
            "The planner was nearer to {nearer} of {count} peaks.",
            nearer=int((misses["poe50"] < misses["model_poe50"]).sum()),
            count=len(rows),
        )
