"""From bytes to histories: files, then cells, then their meaning, then series."""
