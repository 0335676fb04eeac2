"""Constants of the normal distribution."""

NORMAL_80 = 1.2815515655446004  # standard deviations to each end of a central 80% range
NORMAL_95 = 1.959963984540054
MAD_TO_SD = 1.4826  # from the median absolute deviation
