"""The seasonal GEV around a drifting level. For year t and calendar month m:

    log peak[t, m] = level[t] + weather[t] + year[t] + offset[m] + stretch[m] e[t, m]
    level[t]       = level[t-1] + usual[t] + growth[t] + N(0, shift²) + jump[t]
    growth[t]      = damping growth[t-1] + N(0, wander²)
    year[t]        ~ N(0, year_effect²), plus an outlier in some years
    e[t, m]        ~ GEV(scale, shape) of the month's season, with mean 0

Units: a load is the natural log of the history's own unit, written [log], so a difference of 0.01
is about 1% and kW give the same answer as MW. Rates are [log/year], and times [years].

The steps, in order:

    fleet.learn                 usual[t], weather[t] and the priors, from every substation
    response.respond            the effect of temperature, which is taken out of the peaks
    decomposition.decompose     offset[m], a value for each year, and the residuals
    filtering.filter_years      today's level and growth, with `kalman` for each year's step
    tails.fit_tail              scale, shape and stretch[m]
    growth.simulate_levels      paths of level[t] + year[t]
    within_year                 paths of the months about their year
    distribution.DriftingPeaks  the two together: future peaks, in the history's unit
"""
