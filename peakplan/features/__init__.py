"""A folder for each feature. `peakplan.feature_list` names them all."""
