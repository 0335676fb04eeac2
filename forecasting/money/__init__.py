"""Energy at risk, the options at one substation, and the choice among projects."""
