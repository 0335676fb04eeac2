"""The tests and tables that show how a method was fitted."""
