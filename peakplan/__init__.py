"""The Peakplan application. Only the `peakplan` command and the page addresses are public."""

__version__ = "1.2.0"
