"""Each year's chance of exceeding the ratings."""
