"""When a sign-in ends. tests/browser/test_sign_in.py tries the same with a provider."""

import time

import pytest

from peakplan.cli import build_parser, main, serve
from peakplan.server import sign_ins


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("PEAKPLAN_DATA", str(tmp_path / "data"))
    monkeypatch.delenv("PEAKPLAN_SIGN_IN_HOURS", raising=False)
    return tmp_path / "data"


def signed_in(hours_ago, name="planner", claim=sign_ins.STARTED):
    return {"is_logged_in": True, "iss": "p", "sub": name, claim: time.time() - hours_ago * 3600}


@pytest.mark.parametrize("claim", [sign_ins.STARTED, "iat"])  # 1.1's cookies have only the second
def test_a_sign_in_lasts_12_hours_unless_set_otherwise(claim, monkeypatch):
    assert sign_ins.is_current(signed_in(11.9, claim=claim))
    assert not sign_ins.is_current(signed_in(12.1, claim=claim))
    monkeypatch.setenv("PEAKPLAN_SIGN_IN_HOURS", "24")
    assert sign_ins.is_current(signed_in(12.1, claim=claim))
    assert not sign_ins.is_current(signed_in(0, claim="undated"))


@pytest.mark.parametrize("writable", [True, False])
def test_signing_out_ends_only_that_persons_earlier_sign_ins(folder, writable):
    if not writable:
        folder.touch()
    sign_ins.end_all(signed_in(0))
    if writable:
        sign_ins._unwritten.clear()  # as a restart does
    assert not sign_ins.is_current(signed_in(1))
    assert sign_ins.is_current(signed_in(1, "colleague"))
    # A provider may backdate its token, which must not lock out someone who signs in again.
    assert sign_ins.is_current(signed_in(-0.001) | {"iat": time.time() - 300})


@pytest.mark.parametrize("hours", ["0", "nan", "a day", "721"])
def test_a_bad_limit_stops_the_server_from_starting(hours, monkeypatch, capsys):
    monkeypatch.setenv("PEAKPLAN_SIGN_IN_HOURS", hours)
    with pytest.raises(SystemExit):
        build_parser().parse_args(["serve"])
    assert "give a number of hours" in capsys.readouterr().err


def test_sign_in_without_its_packages_says_how_to_get_them(tmp_path, monkeypatch, capsys):
    (tmp_path / "secrets.toml").write_text("[auth]\nserver_metadata_url = ''")
    monkeypatch.setattr(serve, "find_spec", lambda name: None)
    monkeypatch.setattr(serve, "_check_port", lambda address, port: None)
    monkeypatch.setattr(serve.logging.getLogger("peakplan"), "handlers", [])
    assert main(["serve", "--secrets", str(tmp_path / "secrets.toml")]) == 2
    assert "streamlit[auth]" in capsys.readouterr().err
