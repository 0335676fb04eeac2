"""The layout that a user states, under every reader. See docs/input-formats.md."""
