"""A shell for the commands."""

import shlex

import pytest

from abs_explorer import BEC, construct
from abs_explorer._cli.main import main


@pytest.fixture
def shell(tmp_path, monkeypatch, capsys):
    """Runs a command line in a folder that holds abs.json, and returns what it printed."""
    monkeypatch.chdir(tmp_path)
    construct(64, BEC(0.4)).save("abs.json")

    def run(line, status=0, errors=False):
        try:
            code = main(shlex.split(line))
        except SystemExit as ending:
            code = ending.code
        printed = capsys.readouterr()
        assert code == status, printed.err
        return printed.err if status or errors else printed.out

    return run
