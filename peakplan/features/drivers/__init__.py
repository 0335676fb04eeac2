"""The peak as a regression on weather, population or the economy."""
