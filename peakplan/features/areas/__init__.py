"""The small areas' page, figures and command."""
