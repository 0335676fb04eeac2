"""A forecast does not weigh data findings; the review adds its warning on top."""

from dataclasses import replace

import numpy as np

from forecasting.planning import Rating, Study, assess
from forecasting.review import urgency
from forecasting.review.effects import DataWarning
from forecasting.risk.assessment import assess_risk


def test_only_the_review_fits_again_and_warns(cfe, monkeypatch):
    peaks = cfe.peaks.copy()
    peaks[-3:] = 0  # a meter that has died
    study = Study((replace(cfe, peaks=peaks),)).assuming(cfe.substation, ratings=(Rating(47.5),))
    case = study.case(cfe.substation)
    reviewed = assess(case)
    monkeypatch.delattr(urgency, "_refit")
    bare = assess_risk(case)
    assert isinstance(reviewed.warnings[0], DataWarning)
    assert bare.warnings == reviewed.warnings[1:]
    np.testing.assert_array_equal(bare.normal.each_year, reviewed.normal.each_year)
