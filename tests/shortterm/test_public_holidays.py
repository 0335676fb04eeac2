import numpy as np

from forecasting.shortterm.public_holidays import countries, is_holiday

YEAR = np.arange("2024-01-01", "2025-01-01", dtype="datetime64[D]")


def test_every_offered_region_that_is_more_than_letters_and_digits_is_accepted():
    places = [
        f"{country}-{region}"
        for country, regions in countries().items()
        for region in regions
        if not (region.isascii() and region.isalnum())
    ]
    assert "AU-NSW Western" in places
    for place in places:
        assert is_holiday(place, YEAR).any(), place
