"""Where the application's files are, in a checkout and in an installed copy."""

import os
from pathlib import Path

PACKAGE = Path(__file__).parent
SITE = PACKAGE / "site" if (PACKAGE / "site").is_dir() else PACKAGE.parent
EXAMPLES = SITE / "data"
MANUAL = SITE / "docs"


def data_folder() -> Path:
    """Holds the saved studies."""
    return Path(os.environ.get("PEAKPLAN_DATA") or Path.home() / ".peakplan")
