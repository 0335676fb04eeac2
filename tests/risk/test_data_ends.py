"""One misdated row must not make the rest of a fleet stale."""

from forecasting import month_number
from forecasting.planning import Rating, Study, plan_fleet
from tests.series import history_of, steady


def test_a_new_substation_whose_only_peak_is_misdated_leaves_the_others_alone():
    sound = tuple(steady(name=name, seed=seed) for seed, name in enumerate("AB"))
    study = Study((*sound, history_of([12.0], "New", month_number(2091, 7))))
    for name in study.originals:
        study = study.assuming(name, ratings=(Rating(500),))
    assert not study.case("A").stale
    assert "2091-07" in study.case("New").misdated.detail
    actions = plan_fleet(study).ranking.set_index("substation")["action"]
    assert list(actions[["A", "B"]]) == ["none", "none"]
