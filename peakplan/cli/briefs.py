"""What `--help` opens with: each command's examples, and the flags that most people need."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Brief:
    """`flags` are separated by spaces. Each example is keyed by what it does."""

    flags: str
    examples: dict[str, str]


PROGRAM = Brief(
    "",
    {
        "Open the dashboard. The manual is under Help in its menu.": "serve",
        "Forecast the peaks in a spreadsheet.": "forecast peaks.csv",
        "Find the year in which a capacity of 50 is at risk.": "risk peaks.csv --capacity 50",
        "Rank a fleet, and keep it as a study.": (
            "plan peaks.csv --ratings ratings.csv --save-study fleet.peakplan"
        ),
        "Write that study's report.": "report fleet.peakplan --output report.html",
    },
)

COMMANDS = {
    "serve": Brief(
        "--port --address --data",
        {
            "Open the dashboard at http://localhost:8501.": "serve",
            "Let colleagues on your network use it.": "serve --address 0.0.0.0 --data studies",
        },
    ),
    "read": Brief(
        "--sheet --header-row --role --unit --output",
        {
            "Check that a file is understood.": "read peaks.csv",
            "Say which column holds the load.": "read peaks.csv --role peak=load",
        },
    ),
    "substations": Brief(
        "--rename --merge --remove --save-study",
        {
            "List a study's substations.": "substations fleet.peakplan",
            "Rename one.": 'substations fleet.peakplan --rename "South=Harbour" '
            "--save-study new.peakplan",
        },
    ),
    "check": Brief(
        "--substation --output",
        {"Look for faulty readings and load transfers.": "check peaks.csv"},
    ),
    "supply-points": Brief(
        "--network --coincidence-factor --years --output",
        {"Forecast each supply point.": "supply-points peaks.csv --network network.csv"},
    ),
    "ratings": Brief(
        "--substation --output",
        {"Write a sheet of ratings to fill in.": "ratings peaks.csv --output to-fill-in.xlsx"},
    ),
    "weather": Brief(
        "--weather --stations --substation --output",
        {"Correct the peaks for the weather.": "weather peaks.csv --weather temperatures.csv"},
    ),
    "fit": Brief(
        "--trend --ceiling --seasons --substation --output",
        {"Fit a growth curve that levels off.": "fit peaks.csv --trend logistic --ceiling 70"},
    ),
    "forecast": Brief(
        "--years --poe --seasons --trend --ceiling --growth-rate --method --substation --output",
        {
            "Forecast the typical peak, and that of one year in ten.": "forecast peaks.csv",
            "Choose your own seasons.": "forecast peaks.csv --seasons summer=5-9,winter=10-4",
            "Let the load level off at 70.": "forecast peaks.csv --trend logistic --ceiling 70",
        },
    ),
    "risk": Brief(
        "--capacity --firm-capacity --capacity-unit --power-factor --accepted-risk --years "
        "--substation --output",
        {
            "Find each year's risk for a capacity of 50.": "risk peaks.csv --capacity 50",
            "Add the firm (N-1) capacity.": ("risk peaks.csv --capacity 50 --firm-capacity 30"),
        },
    ),
    "return-levels": Brief(
        "--for-year --capacity --seasons --substation --output",
        {"Print the return levels of 2030.": "return-levels peaks.csv --for-year 2030"},
    ),
    "compare": Brief(
        "--methods --fleet --substation --output",
        {"Score two methods on past years.": "compare peaks.csv --methods gev-drift,last-year"},
    ),
    "backtest": Brief(
        "--summary --ahead --method --fleet --substation --output",
        {"See how often past forecasts were exceeded.": "backtest peaks.csv --summary"},
    ),
    "own-forecast": Brief(
        "--forecast --made --substation --output",
        {
            "Score a forecast that you made with the peaks up to 2022.": (
                "own-forecast peaks.csv --forecast forecast.csv --made 2022"
            )
        },
    ),
    "plan": Brief(
        "--ratings --weather --loads --years --accepted-risk --lead-time --save-study --output",
        {
            "See which substations need an order.": "plan peaks.csv --ratings ratings.csv",
            "Keep the fleet as a study, which the dashboard opens too.": (
                "plan peaks.csv --ratings ratings.csv --save-study fleet.peakplan"
            ),
            "Add newer peaks to that study.": (
                "plan fleet.peakplan newer.csv --save-study new.peakplan"
            ),
        },
    ),
    "changes": Brief(
        "--movers --approval --for-year --substation --output",
        {
            "See which substations moved, and why.": "changes fleet.peakplan new.peakplan --movers",
            "Split the change in 2030.": "changes fleet.peakplan new.peakplan --for-year 2030",
        },
    ),
    "connect": Brief(
        "--substation --size --from --ratings --report",
        {
            "Ask whether a load of 8 fits at North from 2028.": (
                "connect fleet.peakplan --substation North --size 8 --from 2028"
            )
        },
    ),
    "loads": Brief(
        "--loads --save-study --output",
        {
            "Add a register of coming loads to a study.": (
                "loads fleet.peakplan --loads loads.csv --save-study new.peakplan"
            )
        },
    ),
    "report": Brief(
        "--output --substation --language --approval",
        {
            "Write the fleet's report.": "report fleet.peakplan --output report.html",
            "Write one substation's workbook, in Spanish.": (
                "report fleet.peakplan --substation North --language es --output north.xlsx"
            ),
        },
    ),
    "options": Brief(
        "--substation --alternatives --lost-load-value --discount-rate --sensitivity --output",
        {
            "Compare the projects that could relieve North.": (
                "options fleet.peakplan --substation North --alternatives alternatives.csv "
                "--lost-load-value 30000"
            )
        },
    ),
    "programme": Brief(
        "--budget --catalogue --lost-load-value --by-year --output",
        {
            "Choose the projects that fit 5 million a year.": (
                "programme fleet.peakplan --catalogue catalogue.csv --budget 5000000"
            )
        },
    ),
    "headroom": Brief(
        "--ratings --workbook --workbook-unit --projects --output",
        {"Write the workbook to publish.": "headroom fleet.peakplan --workbook demand.xlsx"},
    ),
    "approve": Brief(
        "--name --by --note --output",
        {
            "Record this year's plan in the study.": (
                'approve fleet.peakplan --name "2027 plan" --by "The planning committee"'
            )
        },
    ),
    "approvals": Brief(
        "--approval --by-year --output",
        {
            "List the approved plans.": "approvals fleet.peakplan",
            "Print one plan's actions.": 'approvals fleet.peakplan --approval "2027 plan"',
        },
    ),
    "score": Brief(
        "--approval --substation --output",
        {"Score the last approved plan on newer peaks.": "score fleet.peakplan newer.csv"},
    ),
    "end-uses": Brief(
        "--end-uses --hemisphere --climate --substation --output",
        {
            "Add electric cars, heat pumps and solar.": (
                "end-uses peaks.csv --end-uses end-uses.csv --hemisphere north"
            )
        },
    ),
    "cyclic": Brief(
        "--nameplates --ambient --cooling --power-factor --substation --output",
        {
            "Rate two 20 MVA transformers for their daily load cycle.": (
                "cyclic peaks.csv --nameplates 20+20 --ambient summer=32,winter=15 "
                "--power-factor 0.95"
            )
        },
    ),
    "daily": Brief(
        "--temperatures --rating --country --days --output",
        {
            "See whether 24 will do during a four-day outage.": (
                "daily daily.csv --temperatures 31,33,35,30 --rating 24"
            )
        },
    ),
    "hourly": Brief(
        "--table --day-type --country --output",
        {"Forecast next month's daily load curves.": "hourly hourly.csv"},
    ),
    "areas": Brief(
        "--sites --table --years --output",
        {"Forecast each substation's service area.": "areas cells.csv --sites sites.csv"},
    ),
    "backup": Brief("--data", {"Copy the server's studies.": "backup copy.sqlite"}),
    "restore": Brief("--data", {"Put that copy back.": "restore copy.sqlite"}),
}
