"""The first steps with a new file: its reading, its seasons and its ratings."""
