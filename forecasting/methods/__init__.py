"""Forecasting methods: one interface and one registry."""

from forecasting.methods.method import Method, Option
from forecasting.methods.registry import METHODS, check_options, fit, method_named, prepare_fits

__all__ = ["METHODS", "Method", "Option", "check_options", "fit", "method_named", "prepare_fits"]
