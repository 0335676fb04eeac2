"""What the dashboard and the commands both tell the user."""

from forecasting.messages import Aside, Message
from forecasting.planning import Study
from peakplan import __version__

EARLIER_MODEL = Message(
    "This study was saved under an earlier model. Its data and assumptions are unchanged, but "
    "Peakplan {version} forecasts differently, so results may differ from its earlier reports.",
    version=__version__,
)
EARLIER_PRICING = Message(
    "This study was saved under an earlier way of pricing risk. Peakplan {version} prices only "
    "the growth that could not be foreseen in time to build, so its projects are worth less and "
    "may come later. To see the earlier values, price the full range{aside}.",
    version=__version__,
    aside=Aside("full_spread"),
)


def upgrade_notices(study: Study) -> tuple[Message, ...]:
    """What has changed since the release that saved a study."""
    return (EARLIER_MODEL,) * study.earlier_model + (EARLIER_PRICING,) * study.earlier_pricing
