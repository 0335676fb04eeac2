"""Pages and reports speak of their controls, and commands of their flags."""

import ast
import pickle
import re
from fnmatch import fnmatch

import pytest

from forecasting import Ambiguous, InputError
from forecasting.messages import Aside, Control, Message, setting
from forecasting.peaks.units import convert_power
from peakplan.wording.controls import ANSWERS, READING
from peakplan.wording.language import in_command, local, speaking
from tests.app.test_translations import sources, translations

OF_COMMANDS = re.compile(r"--[a-z]|\bpeakplan [a-z]+")
OF_PAGES = re.compile(r"\b[A-Z][a-z]+ page\b|\bdashboard\b")
PAGES = ("app.py", "pages/*", "peakplan/shell/*", "peakplan/report/*", "peakplan/store/*")
PAGES += tuple(
    f"peakplan/features/*/{file}.py"
    for file in ("page", "tab", "*controls", "new_*", "sheet", "welcome", "coming_days", "report")
)
PAGES += ("peakplan/features/ratings/standard.py",)  # the planning standard's controls
COMMANDS = ("peakplan/cli/*", "peakplan/features/*/command.py", "peakplan/features/*/*flags.py")
COMMANDS += ("forecasting/numerics/parallel.py",)  # no page offers a cluster
COMMANDS += ("peakplan/store/backup.py",)  # only the backup and restore commands call it


def calls(tree, *names):
    found = (node for node in ast.walk(tree) if isinstance(node, ast.Call))
    return [call for call in found if getattr(call.func, "id", "") in names]


def templates(skipped, other_side):
    """Those that an audience can meet: not in `skipped` files, nor its `Reworded`'s other side."""
    for path, source in sources().items():
        if any(fnmatch(path, pattern) for pattern in skipped):
            continue
        tree = ast.parse(source)
        unseen = [call.args[other_side] for call in calls(tree, "Reworded")]
        for call in calls(tree, "Message", "t"):
            if call not in unseen and isinstance(call.args[0], ast.Constant):
                yield call.args[0].value


def test_no_text_of_a_page_or_report_spells_a_flag_or_a_command():
    english, spanish = list(templates(COMMANDS, 0)), translations()
    assert len(english) > 1000
    worded = [text for template in english for text in (template, spanish.get(template, ""))]
    assert [text for text in worded if OF_COMMANDS.search(text)] == []


def test_every_control_that_a_message_names_has_a_label():
    trees = [ast.parse(text) for path, text in sources().items() if not path.startswith(COMMANDS)]
    named = [
        [argument.value for argument in call.args]
        for tree in trees
        for call in calls(tree, "Control", "setting")
        if all(isinstance(argument, ast.Constant) for argument in call.args)
    ]
    assert len(named) > 20
    assert {option for option, *_ in named} <= READING.keys()
    assert {choice for _, *choices in named for choice in choices} <= ANSWERS.keys()


def test_no_text_of_a_command_names_a_page():
    assert [text for text in templates(PAGES, 1) if OF_PAGES.search(text)] == []


def test_a_flag_gives_way_to_its_control_but_a_users_text_stays():
    notice = Message(
        "{name}: if not, {setting}{aside}.",
        name="a (--unit)",
        setting=setting("decimal", "comma"),
        aside=Aside("seasons", "auto"),
    )
    notice = pickle.loads(pickle.dumps(notice))
    assert notice == "a (--unit): if not, pass --decimal comma (--seasons auto)."
    assert local(notice) == "a (--unit): if not, set “Decimal mark: comma”."
    with in_command():
        assert local(notice) == "a (--unit): if not, pass --decimal comma (--seasons auto)."
    question = Ambiguous(Message("Which?"), "decimal").message
    assert local(question) == "Which? Set “Decimal mark” to one of: point, comma."


def test_a_control_and_its_choice_are_translated_but_a_flag_is_not():
    with speaking("es"):
        assert local(setting("decimal", "comma")) == "use “Signo decimal: coma”"
        with in_command():
            assert local(setting("decimal", "comma")) == "use --decimal comma"


def test_a_message_knows_whether_it_names_a_flag():
    assert Message("If so, {setting}.", setting=setting("sheet")).names_a_flag
    assert Message("Check {control}.", control=Control("sheet")).names_a_flag
    assert not Message("{name} is empty.", name="--sheet").names_a_flag


def test_a_remedy_keeps_both_its_wordings_on_its_way_from_a_worker():
    with pytest.raises(InputError) as refusal:
        convert_power(50, "MW", "")
    message = pickle.loads(pickle.dumps(refusal.value.message))
    assert message.endswith("Pass --unit.")
    assert local(message).endswith("on the Data page.")
