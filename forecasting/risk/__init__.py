"""From a study to a substation's forecast, and that forecast against its ratings."""
