"""Seasonal ARIMA, and regression with such errors: orders, likelihood and sample paths."""
