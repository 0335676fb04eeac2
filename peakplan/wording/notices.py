"""What the dashboard and the commands both tell the user."""

from forecasting.messages import Message
from peakplan import __version__

EARLIER_MODEL = Message(
    "This study was saved under an earlier model. Its data and assumptions are unchanged, but "
    "Peakplan {version} forecasts differently, so results may differ from its earlier reports.",
    version=__version__,
)
