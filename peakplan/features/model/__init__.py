"""The method, its growth assumptions, and how well it fits."""
