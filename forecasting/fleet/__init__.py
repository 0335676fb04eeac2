"""Results for every substation of a study: the ranking, the programme, the published table."""
