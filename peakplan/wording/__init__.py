"""The reader's language, and a study's parts described in it."""
