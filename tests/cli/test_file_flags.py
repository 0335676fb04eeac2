"""A second file's layout, stated by flags and kept in the study. The files are synthetic."""

from forecasting.planning import dump_study, load_study
from peakplan.cli import main
from peakplan.examples import synthetic_fleet


def test_a_refusal_names_the_files_own_flags_and_the_study_keeps_them(tmp_path, capsys):
    study = synthetic_fleet(2)
    first, second = study.originals
    held, ties = tmp_path / "s.peakplan", tmp_path / "ties.csv"
    held.write_bytes(dump_study(study))
    command = ["substations", str(held), "--ties", str(ties), "--save-study", str(held)]
    ties.write_text(f"Skad,Dokad,Ile\n{first},{second},2500\n")
    assert main(command) == 2
    assert "--ties-" in capsys.readouterr().err
    roles = ("Skad=substation", "Dokad=neighbour", "Ile=size")
    flags = [f"--ties-role={role}" for role in roles] + ["--ties-scale=0.001", "--ties-unit=MW"]
    assert main(command + flags) == 0
    ties.write_text(f"Skad,Dokad,Ile\n{first},{second},3500\n")
    assert main(command) == 0
    assert "choices that were made for ties.csv" in capsys.readouterr().err
    assert [tie.size for tie in load_study(held.read_bytes()).network.ties] == [3.5]
