"""The files that install Peakplan and build its container."""

import os
import re
import shutil
import subprocess
import tomllib

import pytest
import yaml
from packaging.requirements import Requirement

from tests.browser.driver import ROOT


def run(*command, **options):
    return subprocess.run(command, capture_output=True, text=True, **options)


def test_compose_keeps_its_names_in_any_folder_and_passes_every_build_argument():
    compose = yaml.safe_load((ROOT / "compose.yaml").read_text())
    assert (compose["name"], compose["volumes"]["studies"]["name"]) == (
        "peakplan",
        "peakplan_studies",
    )
    declared = re.findall(r"^ARG (\w+)", (ROOT / "Dockerfile").read_text(), re.MULTILINE)
    assert set(compose["services"]["peakplan"]["build"]["args"]) == set(declared)


def test_an_earlier_volume_is_copied_and_never_over_studies(require, tmp_path):
    require(shutil.which("sh"), "sh")
    old, new = tmp_path / "old", tmp_path / "new"
    old.mkdir()
    new.mkdir()

    def adopt():
        environment = os.environ | {"PEAKPLAN_DATA": str(new)}
        return run("sh", ROOT / "deploy" / "adopt-volume.sh", old, env=environment)

    assert "holds no studies" in adopt().stderr
    files = {"studies.sqlite3": "studies", "studies.sqlite3-journal": "left by a crash"}
    for name, text in files.items():
        (old / name).write_text(text)
    assert adopt().returncode == 0
    (old / "studies.sqlite3").write_text("others")
    assert adopt().returncode == 1
    assert {file.name: file.read_text() for file in new.iterdir()} == files


def test_a_checkout_on_windows_keeps_scripts_and_samples_as_they_are(require, tmp_path):
    require(shutil.which("git"), "git")
    files = {"deploy/trim.sh": b"set -eu\n", "tests/a.csv": b"a\r\n", "tests/b.csv": b"b\n"}
    shutil.copy(ROOT / ".gitattributes", tmp_path)
    for name, content in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(content)
    for words in ("init", "add .", "checkout-index --all --prefix=clone/"):
        run("git", "-c", "core.autocrlf=true", *words.split(), cwd=tmp_path, check=True)
    assert {name: (tmp_path / "clone" / name).read_bytes() for name in files} == files


def test_pandas_3_is_excluded():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    (pandas,) = (
        need for need in map(Requirement, project["dependencies"]) if need.name == "pandas"
    )
    assert list(pandas.specifier.filter(["2.3.3", "3.0.0"])) == ["2.3.3"]


@pytest.mark.parametrize(("failing", "serves"), [("auth.txt", True), ("requirements.txt", False)])
def test_make_run_goes_on_without_the_packages_for_sign_in(require, tmp_path, failing, serves):
    require(shutil.which("make"), "make")
    assert "cryptography" not in (ROOT / "requirements.txt").read_text()
    for name in ("Makefile", "pyproject.toml", "requirements.txt", "requirements-auth.txt"):
        shutil.copy(ROOT / name, tmp_path)
    (programs := tmp_path / ".venv" / "bin").mkdir(parents=True)
    stand_ins = {"python": f'case "$*" in *{failing}) exit 1;; esac', "peakplan": "touch served"}
    for name, script in stand_ins.items():
        (programs / name).write_text(f"#!/bin/sh\n{script}\n")
        (programs / name).chmod(0o755)
    run("make", "run", "PYTHON=true", cwd=tmp_path)
    assert (tmp_path / "served").exists() == serves
