"""The hourly curve's page, figures and command."""
