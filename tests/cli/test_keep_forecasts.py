"""The forecasts in a synthetic file of peaks are offered, and kept by the study's planning year."""

from forecasting.planning import load_study
from peakplan.cli import main


def test_forecasts_are_offered_and_kept(tmp_path, capsys):
    rows = [
        f"Elm,{2015 + at // 12}-{at % 12 + 1:02},{'Actual' if at < 72 else 'POE50'},{20 + at / 10}"
        for at in range(96)
    ]
    file, saved = tmp_path / "peaks.csv", tmp_path / "kept.peakplan"
    file.write_text("\n".join(["Substation,Month,Type,MW", *rows]))
    (ratings := tmp_path / "ratings.csv").write_text("substation,capacity\nElm,40")
    command = ["plan", str(file), "--ratings", str(ratings), "--first-month", "7", "--workers", "1"]
    command += ["--years", "3", "--save-study", str(saved)]
    main(command)
    assert "keep them as your own forecast (--keep-forecasts)" in capsys.readouterr().err
    assert not load_study(saved.read_bytes()).own_forecasts
    main([*command, "--keep-forecasts"])
    # July 2021 to June 2022 is the only whole year, and its last month is the 90th.
    assert load_study(saved.read_bytes()).own_forecasts[0].peaks == ((2021, 28.9),)
