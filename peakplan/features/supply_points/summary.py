"""What pages, reports and commands say of the hierarchy."""

import pandas as pd

from forecasting.fleet.rows import with_places
from forecasting.planning import Study
from peakplan.wording.language import t


def describe_network(study: Study) -> str:
    network = study.network
    return (
        t(
            "The network has {count} of the {total} substations, and 1 supply point.",
            count=sum(name in network.by_name for name in study.substations),
            total=len(study.substations),
        )
        if len(study.supply_points) == 1
        else t(
            "The network has {count} of the {total} substations, and {points} supply points.",
            count=sum(name in network.by_name for name in study.substations),
            total=len(study.substations),
            points=len(study.supply_points),
        )
    )


def sites_table(study: Study) -> pd.DataFrame:
    """In the layout that `read_network` reads back."""
    names = [name for name in study.site_names if name in study.network.by_name]
    names += [name for name in study.supply_points if name not in study.network.by_name]
    positions = [study.network.position(name) or (None, None) for name in names]
    table = with_places(pd.DataFrame({"substation": names}), study)
    return table.join(pd.DataFrame(positions, columns=["latitude", "longitude"], dtype=float))
