"""The two scales of temperature, and what counts as weather. The models work in °C."""

from typing import Any

from forecasting.messages import InputError, Message

SCALES = ("C", "F")
UNITS = (*SCALES, "K")  # what a file of weather may be in
COLDEST, HOTTEST = -70.0, 60.0  # °C; daily maxima beyond these are not weather


def to_celsius(degrees: Any, scale: str) -> Any:
    return (degrees - 32) / 1.8 if scale == "F" else degrees


def from_celsius(degrees: Any, scale: str) -> Any:
    return degrees * 1.8 + 32 if scale == "F" else degrees


def not_weather(degrees: float, scale: str) -> InputError:
    return InputError(
        Message(
            "{degrees:g} °{scale} is not an air temperature. Check the value and its unit.",
            degrees=degrees,
            scale=scale,
        )
    )
