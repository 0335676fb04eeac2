"""`--help` is short and its examples are sound. `--help-all` leaves nothing out."""

import argparse
import re
import shlex

import pytest

from peakplan.cli import build_parser, main

PARSER = build_parser()
(COMMANDS,) = (a.choices for a in PARSER._actions if isinstance(a, argparse._SubParsersAction))


def printed(capsys, *words):
    with pytest.raises(SystemExit) as stop:
        PARSER.parse_args(words)
    assert stop.value.code == 0
    return capsys.readouterr().out


@pytest.fixture(autouse=True)
def _usual_terminal(monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_help_opens_with_examples_that_parse(command, capsys):
    text = printed(capsys, *command.split(), "--help")
    assert text.splitlines()[2] == "examples:"
    examples = re.findall(r"^  peakplan (.*)", text, re.MULTILINE)
    assert examples
    for words in map(shlex.split, examples):
        assert command in ("", words[0])
        assert PARSER.parse_args(words).run


@pytest.mark.parametrize("command", COMMANDS)
def test_help_explains_a_few_flags_and_help_all_lists_the_rest(command, capsys):
    parser, short = COMMANDS[command], printed(capsys, command, "--help")
    shown = re.findall(r"^  (--[\w-]+)", short, re.MULTILINE)
    assert 0 < len(shown) < 10
    assert [flag for flag in shown if not parser._option_string_actions[flag].help] == []
    needed = {a.option_strings[0] for a in parser._actions if a.required and a.option_strings}
    assert needed <= set(shown)
    assert f"peakplan {command} --help-all" in short
    # The flags of a second file are named in a sentence, which may wrap at any hyphen.
    whole = re.sub(r"-\n +", "-", printed(capsys, command, "--help-all"))
    unlisted = set(parser._option_string_actions) - set(re.findall(r"--?[\w-]+", whole))
    assert unlisted <= {"--transformers"}  # the former name of --transformer-loads


def test_a_wrong_flag_is_not_buried_under_the_others(capsys):
    with pytest.raises(SystemExit) as stop:
        main(["plan", "peaks.csv", "--years", "many"])
    assert stop.value.code == 2
    usage, error = capsys.readouterr().err.splitlines()
    assert usage == "usage: peakplan plan FILE [FILE ...] [FLAGS]"
    assert "--years" in error
