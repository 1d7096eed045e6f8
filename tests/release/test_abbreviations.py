"""An abbreviated flag that a release took still means the same flag."""

import argparse
from collections import defaultdict

import pytest

from abs_explorer._cli.main import _parser
from tests.release.test_surface import RELEASES


def abbreviations(flags):
    """Each start of a flag that fits no other, and the flag."""
    fitting = defaultdict(list)
    for flag in flags:
        for end in range(3, len(flag)):
            fitting[flag[:end]].append(flag)
    return {
        short: one for short, (one, *more) in fitting.items() if not more and short not in flags
    }


@pytest.mark.parametrize("release", RELEASES)
def test_every_abbreviation_keeps_its_meaning(release):
    (commands,) = (a for a in _parser()._actions if isinstance(a, argparse._SubParsersAction))
    pairs = [key.split() for key in RELEASES[release]["commands"] if " --" in key]
    for command, parser in commands.choices.items():
        for short, flag in abbreviations([f for name, f in pairs if name == command]).items():
            assert short not in parser._option_string_actions, (command, short)
            assert [match[1] for match in parser._get_option_tuples(short)] == [flag], command


def test_the_parser_takes_them(capsys):
    parse = _parser().parse_args
    assert parse(["simulate", "a.json", "--ebn0", "1", "--re", "7"]).replay == 7
    assert parse(["construct", "8", "--ebn0", "1", "--ra=0.25", "-o", "a.json"]).rate == 0.25
    with pytest.raises(SystemExit):
        parse(["simulate", "a.json", "--ebn0", "1", "--max", "7"])
    assert "ambiguous" in capsys.readouterr().err
