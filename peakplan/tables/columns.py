"""The heading, kind of number and help text of each column that the library produces."""

from typing import NamedTuple

from forecasting.messages import Message

POE_HELP = Message("Probability of exceedance: the POE10 level is exceeded one year in ten.")


class Column(NamedTuple):
    """`kind` is any, load, probability, share, year, whole, tenths, hundredths or money."""

    label: str
    kind: str = "any"
    help: Message | None = None


COLUMNS = {
    "substation": Column(Message("Substation")),
    "parent": Column(Message("Supply point")),
    "region": Column(Message("Region")),
    "site_kind": Column(Message("Kind of site")),
    "year": Column(Message("Year"), "year"),
    "month": Column(Message("Month")),
    "season": Column(Message("Season")),
    "peak": Column(Message("Peak"), "load"),
    "load": Column(Message("Demand"), "load"),
    "unit": Column(Message("Unit")),
    "supply_point": Column(Message("Supply point")),
    "substations": Column(Message("Substations"), "whole"),
    "projects": Column(Message("Projects"), "whole"),
    "to_order": Column(Message("Order now"), "whole"),
    "to_transfer": Column(Message("Transfer load"), "whole"),
    "to_check": Column(Message("Check the data"), "whole"),
    "to_watch": Column(Message("Watch"), "whole"),
    "transfer_to": Column(Message("Transfer to")),
    "transfer_size": Column(Message("Load to move"), "load"),
    "coverage": Column(Message("Coverage"), "share"),
    "finding": Column(Message("Finding")),
    "detail": Column(Message("Detail")),
    "note": Column(Message("Note")),
    "notes": Column(Message("Notes")),
    # Weather
    "corrected_peak": Column(Message("In typical weather"), "load"),
    "one_in": Column(
        Message("One year in"), "tenths", Message("How often the weather causes a peak this high.")
    ),
    "cause": Column(Message("Peak came with")),
    # End uses
    "end_use_load": Column(Message("Added to the peak"), "load"),
    "poe50_without": Column(Message("POE50 without"), "load", POE_HELP),
    "poe10_without": Column(Message("POE10 without"), "load", POE_HELP),
    "peak_hour_without": Column(Message("Peak hour without"), "whole"),
    "peak_hour": Column(Message("Peak hour"), "whole"),
    "peak_month_without": Column(Message("Peak month without"), "whole"),
    "peak_month": Column(Message("Peak month"), "whole"),
    "cars": Column(Message("Electric cars"), "whole"),
    "heat_pumps": Column(Message("Heat pumps"), "whole"),
    "solar": Column(Message("Rooftop solar (kW)"), "whole"),
    # Fits
    "trend": Column(Message("Trend")),
    "parameter": Column(Message("Parameter")),
    "estimate": Column(Message("Estimate")),
    "std_error": Column(Message("Standard error")),
    "parameters": Column(Message("Parameters"), "whole"),
    "negative_log_likelihood": Column(Message("Negative log-likelihood"), "tenths"),
    "aic": Column("AIC", "tenths", Message("Fit, less a penalty for parameters. Lower is better.")),
    "bic": Column("BIC", "tenths", Message("Like AIC, with a heavier penalty.")),
    "test": Column(Message("Test")),
    "deviance": Column(Message("Deviance"), "hundredths"),
    "freedom": Column(Message("Degrees of freedom"), "whole"),
    "p_value": Column(
        Message("p-value"), "any", Message("Under 0.05, chance is an unlikely cause.")
    ),
    "verdict": Column(Message("Verdict")),
    # Forecasts and risk
    "poe": Column("POE (%)", "any", POE_HELP),
    "lower": Column(Message("Lower end"), "load"),
    "upper": Column(Message("Upper end"), "load"),
    "band": Column(Message("Band")),
    "poe_range": Column(Message("Range of POE levels")),
    "poe90": Column("POE90", "load", POE_HELP),
    "poe50": Column("POE50", "load", POE_HELP),
    "poe10": Column("POE10", "load", POE_HELP),
    "p_exceed": Column(Message("Risk that year"), "probability"),
    "p_exceed_by_year": Column(
        Message("Exceeded by then"),
        "probability",
        Message(
            "The chance of exceeding the capacity at least once up to that year. The accepted "
            "risk applies to each year's own chance, not to this."
        ),
    ),
    "p_first": Column(Message("First exceeded then"), "probability"),
    "capacity": Column(Message("Capacity"), "load"),
    "capacity_needed": Column(
        Message("Capacity needed"),
        "load",
        Message("The load whose chance of being exceeded equals the accepted risk."),
    ),
    "utilisation": Column(
        Message("POE50 / capacity"),
        "share",
        Message("POE50 over the capacity, in the most loaded season."),
    ),
    "expected_overload": Column(
        Message("Expected overload"),
        "load",
        Message("The year's largest excess over the rating, as an average over all outcomes."),
    ),
    "firm_capacity": Column(Message("Firm capacity"), "load"),
    "p_exceed_firm": Column(Message("Risk, firm"), "probability"),
    "expected_overload_firm": Column(Message("Expected overload, firm"), "load"),
    "hours_at_risk": Column(Message("Hours at risk"), "tenths"),
    "hours_above_normal": Column(Message("Hours above normal"), "tenths"),
    "hours_above_firm": Column(Message("Hours above firm"), "tenths"),
    "energy_at_risk": Column(Message("Energy at risk"), "tenths"),
    # Cyclic ratings
    "loading": Column(Message("Loading")),
    "cyclic_rating": Column(Message("All units"), "load"),
    "cyclic_firm": Column(Message("Firm"), "load"),
    "limited_by": Column(Message("Limited by")),
    "hot_spot": Column(Message("Hot spot (°C)"), "whole"),
    "top_oil": Column(Message("Top oil (°C)"), "whole"),
    "loss_of_life": Column(
        Message("Life lost (days)"), "hundredths", Message("For each day at this loading.")
    ),
    "energy_above_firm": Column(
        Message("Above firm (MWh)"),
        "tenths",
        Message("The energy that would be lost if the largest transformer were out all year."),
    ),
    "unserved_energy": Column(
        Message("Unserved (MWh)"),
        "hundredths",
        Message(
            "The energy lost in outages and above the capacity, as an average over all outcomes."
        ),
    ),
    "unserved_cost": Column(Message("Cost of unserved energy"), "money"),
    "energy_basis": Column(Message("Basis")),
    # Backtests
    "method": Column(Message("Method")),
    "mape": Column(
        Message("Monthly error (%)"), "tenths", Message("Mean error of held-out months (MAPE).")
    ),
    "mad": Column("MAD", "load", Message("Mean size of the error on held-out months.")),
    "mse": Column("MSE", "any", Message("Mean squared error on held-out months.")),
    "mase": Column("MASE", "hundredths", Message("Error over the usual change from year to year.")),
    "pinball": Column(
        Message("Overall miss (%)"),
        "hundredths",
        Message("Error of the annual POE90, POE50 and POE10 together. Lower is better."),
    ),
    "above_poe10": Column(Message("POE10 exceeded (%)"), "whole", Message("Should be about 10.")),
    "annual_error": Column(
        Message("POE50 out by (%)"), "tenths", Message("Its mean error on annual peaks.")
    ),
    "skill": Column(
        Message("Improvement (%)"),
        "whole",
        Message("How much smaller the error is than that of repeating last year's value."),
    ),
    "folds": Column(Message("Tests"), "whole"),
    "in_sample_mape": Column(Message("In-sample MAPE (%)"), "tenths"),
    "origin": Column(Message("Data up to"), "year"),
    "ahead": Column(Message("Years ahead"), "whole"),
    "actual": Column(Message("Actual"), "load"),
    "observed": Column(Message("Observed (%)"), "whole"),
    "exceeded": Column(Message("Times exceeded"), "whole"),
    "cases": Column(Message("Cases"), "whole"),
    "chance_low": Column(Message("Chance allows from (%)"), "whole"),
    "chance_high": Column(Message("Chance allows up to (%)"), "whole"),
    # The utility's own forecasts
    "made": Column(Message("Made in"), "year"),
    "own_peak": Column(Message("Your forecast"), "load"),
    "own_error": Column(Message("Actual over yours (%)"), "tenths"),
    "our_error": Column(Message("Actual over ours (%)"), "tenths"),
    "coincidence": Column(Message("Coincidence factor"), "hundredths"),
    "sum_of_peaks": Column(Message("Sum of POE50"), "load"),
    "coincident_total": Column(Message("Coincident total"), "load"),
    "gap": Column(Message("Difference (%)"), "tenths"),
    # Approved plans
    "period": Column(Message("Period")),
    "plan_error": Column(Message("Over POE50 (%)"), "tenths"),
    "corrected_error": Column(Message("Corrected, over POE50 (%)"), "tenths"),
    "model_error": Column(Message("Over the model's (%)"), "tenths"),
    "model_corrected_error": Column(Message("Corrected, over the model's (%)"), "tenths"),
    "model_poe50": Column(Message("The model's POE50"), "load"),
    # What changed
    "was": Column(Message("Earlier plan")),
    "now": Column(Message("Now")),
    "before": Column(Message("Without the change")),
    "after": Column(Message("With the change")),
    "explanation": Column(Message("Why")),
    # Connections
    "fits": Column(Message("Fits")),
    "limit": Column(Message("Limited by")),
    "limit_rating": Column(Message("Rating")),
    "limit_year": Column(Message("Tightest year"), "year"),
    "available_in_year": Column(Message("In that year alone"), "load"),
    "distance_km": Column(Message("Distance (km)"), "tenths"),
    "curtailed_hours": Column(
        Message("Hours curtailed"),
        "whole",
        Message(
            "The hours for which a flexible connection would be curtailed, if no project is built."
        ),
    ),
    "curtailed_share": Column(Message("Energy curtailed"), "share"),
    "curtailed_energy": Column(Message("Curtailed (MWh)"), "tenths"),
    # Plans
    "scenario": Column(Message("Scenario")),
    "first_year_at_risk": Column(Message("First year at risk"), "year"),
    "order_by_year": Column(Message("Year to order"), "year"),
    "action": Column(Message("Action")),
    "action_year": Column(
        Message("Action year"),
        "year",
        Message(
            "When to order or to transfer load, or when what is planned arrives. For a substation "
            "that is watched, it is the year of the order, if one is in sight."
        ),
    ),
    "trigger_peak": Column(
        Message("Trigger"),
        "load",
        Message("Order if the annual peak exceeds this in two years running."),
    ),
    "normal_loading": Column(Message("Latest peak / capacity"), "share"),
    "firm_loading": Column(Message("Latest peak / firm capacity"), "share"),
    "overridden": Column(Message("Forecast")),
    "order_now": Column(Message("Order now")),
    "status": Column(Message("Status")),
    "decided_by": Column(
        Message("Decided by"),
        "any",
        Message("The rating that fails first or, if none does, comes nearest to it."),
    ),
    "deciding_season": Column(
        Message("Season"), "any", Message("The season whose rating decides, where they differ.")
    ),
    "deciding_capacity": Column(Message("Rating"), "load"),
    "deciding_peak": Column(
        Message("Latest peak"),
        "load",
        Message("The highest peak of the last twelve months in which that rating applies."),
    ),
    "peak_loading": Column(
        Message("Loading"), "share", Message("The latest peak divided by the rating.")
    ),
    "deciding_risk": Column(
        Message("Risk"), "probability", Message("The chance of exceeding that rating in that year.")
    ),
    "accepted_risk": Column(Message("Accepted risk"), "share"),
    "shortfall": Column(
        Message("Shortfall"),
        "load",
        Message("The capacity to add, in the first year at risk, to be within the accepted risk."),
    ),
    "shortfall_at_horizon": Column(Message("Shortfall at the horizon"), "load"),
    "growth": Column(Message("Growth (% a year)"), "tenths"),
    "already_passed": Column(Message("Already exceeded")),
    "p_exceed_first_year": Column(Message("Risk in first year"), "probability"),
    "p_exceed_by_horizon": Column(Message("Exceeded by the horizon"), "probability"),
    "last_peak": Column(Message("Latest peak"), "load"),
    "poe50_at_horizon": Column(Message("POE50 at the horizon"), "load", POE_HELP),
    "poe10_at_horizon": Column(Message("POE10 at the horizon"), "load", POE_HELP),
    "serious_findings": Column(Message("Data findings"), "whole"),
    "urgent_findings": Column(Message("Urgent findings"), "whole"),
    "effect": Column(Message("Effect on POE10 (%)"), "tenths"),
    "source": Column(Message("From")),
    "target": Column(Message("To")),
    "alternative": Column(Message("Alternative")),
    "npv": Column(Message("Net present value"), "money"),
    "npv_recommended": Column(
        Message("As recommended"),
        "money",
        Message("The net present value of the recommended plan, in its recommended years."),
    ),
    "at_risk_again": Column(
        Message("Year at risk"),
        "year",
        Message("The first year in which the criterion fails, once the last stage is in service."),
    ),
    "neighbour_at_risk": Column(Message("Neighbour at risk"), "year"),
    "capital_cost": Column(Message("Capital cost"), "money"),
    "cost_basis": Column(Message("Cost basis")),
    "compared_cost": Column(Message("Cost compared"), "money"),
    "annualised_cost": Column(Message("Annualised cost"), "money"),
    "cost_avoided": Column(Message("Cost avoided"), "money"),
    "project": Column(Message("Project")),
    "benefit_cost_ratio": Column(Message("Benefit / cost"), "tenths"),
    "decision": Column(Message("Decision")),
    "recommended_year": Column(Message("With no budget"), "year"),
    "need_year": Column(
        Message("Needed from"), "year", Message("When the criterion fails without the project.")
    ),
    "years_late": Column(Message("Years late"), "whole"),
    "left_out_as": Column(Message("Reason")),
    "budget": Column(Message("Budget"), "money"),
    "spending": Column(Message("Capital spent"), "money"),
    "unserved_energy_no_budget": Column(Message("MWh, no budget"), "hundredths"),
    "unserved_energy_do_nothing": Column(Message("MWh, nothing built"), "hundredths"),
    "unserved_cost_no_budget": Column(Message("Cost, no budget"), "money"),
    "unserved_cost_do_nothing": Column(Message("Cost, nothing built"), "money"),
    "at_risk": Column(Message("Substations at risk"), "whole"),
    "headroom": Column(Message("Headroom"), "load"),
    "available": Column(
        Message("Available"),
        "load",
        Message("The largest steady load that can be added with the criterion still met."),
    ),
    "available_in_season": Column(
        Message("Available in season"),
        "load",
        Message("For a load that is there in this season alone."),
    ),
    "security": Column(Message("Security class")),
    "load_at_risk": Column(Message("Load at risk"), "load"),
    "assumption": Column(Message("Assumption")),
    "size": Column(Message("Size"), "load"),
    "best_year": Column(
        Message("Best year"),
        "year",
        Message("The first year in which the cost avoided exceeds the annualised cost."),
    ),
}
