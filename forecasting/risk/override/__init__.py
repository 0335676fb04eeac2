"""The planner's forecast, laid over the model's."""
