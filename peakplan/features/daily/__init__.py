"""The daily peak's page, figures and command."""
