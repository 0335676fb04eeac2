"""The Peakplan application: dashboard, reports, study store and command line."""
