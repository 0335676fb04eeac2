"""The recorded peaks: loading them, seeing them and editing them."""
