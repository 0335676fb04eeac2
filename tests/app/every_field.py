"""A synthetic study that leaves no field at its default, with values that widgets would round."""

import zlib
from dataclasses import replace
from datetime import date

import numpy as np

from forecasting import Edit, Growth, GrowthRate, Settings
from forecasting.messages import Message
from forecasting.numerics.packed import Packed
from forecasting.peaks.seasons import parse_seasons
from forecasting.peaks.weather import Station, Weather
from forecasting.planning import (
    Alternative,
    Assumptions,
    Budget,
    CatalogueItem,
    Criterion,
    Economics,
    EndUse,
    FleetEndUses,
    LoadChange,
    PastTransfer,
    PeakDays,
    Rating,
    Study,
    Thermal,
    Transfer,
)
from forecasting.shortterm.daily.inputs import DailyInputs, Outage
from forecasting.shortterm.hourly.shapes import load_shapes
from forecasting.shortterm.hourly.synthetic import synthetic_readings
from forecasting.study.approvals import Approval, ApprovedResults, ApprovedSite
from forecasting.study.file_format import dump_study
from forecasting.study.network import Network, NetworkSite, Tie
from forecasting.study.override import KnownThen, Override
from forecasting.study.own_forecasts import OwnForecast
from forecasting.study.read_choices import ReadChoices
from forecasting.study.supplement import Supplement
from tests.series import START, steady


def _approval(history):
    """Made by hand, so that no fit is needed."""
    site = ApprovedSite("Alpha", "no-rating", (Message("No rating has this name."),))
    results = ApprovedResults((), (), (site,), (), (), "AUD", "all").packed()
    inputs = zlib.compress(dump_study(Study((history,))))
    return Approval("First plan", date(2015, 6, 30), "The board", "noted", "1.2.0", inputs, results)


def every_field():
    heat = {"heat": np.random.default_rng(3).normal(20, 3, 72)}
    names = "Alpha", "Beta", "Gamma", "Shut"
    histories = tuple(replace(steady(6, at, name), drivers=heat) for at, name in enumerate(names))
    alpha = Assumptions(
        Growth("willis", 90.123456789, ((2030, 40.5),), GrowthRate(3.25, 1, 4), "heat"),
        (
            Rating(None, None, "MVA", 0.9, transformers=(25, 25, 25)),
            Rating(
                None,
                31.5,
                "MVA",
                0.925,
                "wet",
                2019,
                (25.1234567, 40),
                0.5,
                3.25,
                4.5,
                41e3,
                0.6,
                "N-1 switched",
            ),
        ),
        (LoadChange("mine", 4.123456789, 2018, 5, 2, 0.8, 0.5, "offered"),),
        (
            Alternative(
                "second unit", 20, 2021, 1234567.89, "transformer", "MVA", 2, placeholder=True
            ),
            Alternative("store", 2.125, None, 1e6, "battery", hours=2.5, yearly_cost=10.5, life=12),
            Alternative("tie", 1.5, None, 1e5, "transfer", target="Gamma", after="store"),
        ),
        (Edit("correct", START + 10, START + 10, "from the log book", 19.5),),
        (1.0, 0.7, 0.4),
        " own notes ",
        parse_seasons("wet=5-8,cool=9-12,dry=1-4"),
        load_shapes=load_shapes(synthetic_readings(1)["Synthetic homes"][:1500]),
        thermal=Thermal(
            (25.125, 40),
            "OF",
            (("wet", 31.25),),
            True,
            0.925,
            52.5,
            24,
            7.25,
            95,
            6,
            0.9,
            1.4,
            21.5,
            True,
        ),
        end_uses=(
            EndUse("cars", 10.5, 900.25, 2024, 12.5, 0.625, 2.5, (0.125,) * 24, (0.5,) * 24),
        ),
        end_uses_off=True,
        peak_days=PeakDays((tuple(hour + 1.125 for hour in range(24)),), estimate=False),
    )
    beta = Assumptions(
        ratings=(Rating(None, None, "MVA", 0.95, transformers=(63, 63, 63)),),
        changes=(LoadChange("mall", 2, 2019),),
        override=Override(
            "A new estate",
            ((2017, 26.123456789), (2019, 27.5)),
            ((2020, 1.125),),
            includes_known=False,
            who="Planner",
            when=date(2016, 2, 1),
            known=KnownThen(START + 72, (LoadChange("mall", 2, 2019),), end_uses=True),
        ),
    )
    seasons, options = parse_seasons("hot=5-9,mild=10-4"), (("drivers.scenario", "high"),)
    highs = Packed.of((20 + 10 * np.log(histories[0].peaks / 20)).round(1))
    station = Station(START - 12 * 1970, True, "C", highs)
    return Study(
        histories,
        "Synthetic study",
        Settings("gev", 8, seasons, 2, Growth("linear"), "profile", 5, options, True, 0.325),
        Criterion(5.005, 40, 4, standard="criterion", tolerance=2.125),
        Economics(6.125, 50_000.5, "AUD", 35_000.5, 1.25, 2.5, 0.55, full_spread=True),
        {
            "Alpha": alpha,
            "Beta": beta,
            "Gamma": Assumptions(ratings=(Rating(82.5, 55, "MVA", 0.9),)),
            "Shut": Assumptions(closed=True, former_names=("Old",), summed_names=("Part",)),
        },
        (Transfer("Alpha", "Beta", 1.5, 2019, 3),),
        (
            PastTransfer("Beta", "Gamma", 2013, 7, 0.5, confirmed=True),
            PastTransfer("Gamma", "Beta", 2014, 2, share=0.025, end_year=2014, end_month=6),
        ),
        25.0,  # beyond what its control offers
        "two\nlines",
        supplement=Supplement(
            daily=DailyInputs(temperature_error=1.5, outages=(Outage("Beta", 30),))
        ),
        read_choices=(ReadChoices("peaks", (("decimal", "comma"),), "peaks.csv", (), names, ()),),
        end_uses=FleetEndUses(
            (EndUse("solar", 5.125, 80, 2025),),
            "south",
            PeakDays.typical(range(1, 25)),
            "hot",
            -23.125,
        ),
        budget=Budget(3_000_000.125, ((2021, 4_500_000.5),)),
        catalogue=(CatalogueItem(25, 2_500_000.5, 1_900_000), CatalogueItem(40.125, 3e6)),
        own_forecasts=(
            OwnForecast("", 2015, ((2017, 70.125),)),
            OwnForecast("Alpha", 2013, ((2014, 22.5), (2018, 25.125)), START + 40),
        ),
        weather=Weather((station,), (("Airport", 0),), (("Alpha", "Airport"),), "synthetic.csv"),
        planning_date=date(2016, 3, 1),
        poe_range="swing",
        approvals=(_approval(histories[0]),),
        summer_stated=True,
        network=Network(
            (NetworkSite("Gamma", "Bulk", "Coast", -23.1234567, 150.125),),
            (Tie("Alpha", "Gamma", 3.125, "MVA"),),
            0.925,
        ),
    )
