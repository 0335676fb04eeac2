def methods(*a):
    return ()


past_forecasts = fleet_methods = fleet_past_forecasts = methods
