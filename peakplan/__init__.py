"""The Peakplan application. Its public interface is the `peakplan` command and the page addresses."""

__version__ = "1.0.0"
