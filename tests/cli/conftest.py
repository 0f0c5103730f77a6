from dataclasses import dataclass

import pytest

from hmmdesk.__main__ import main
from tests.corpora import CONLLU, RAW, TAGGED, write


@dataclass
class Ran:
    status: int
    out: str
    err: str


@pytest.fixture
def run(tmp_path, monkeypatch, capfd):
    """Runs a command in a folder that holds tagged.txt, raw.txt and tree.conllu."""
    monkeypatch.chdir(tmp_path)
    for name, text in (("tagged.txt", TAGGED), ("raw.txt", RAW), ("tree.conllu", CONLLU)):
        write(tmp_path / name, text)

    def run(line, status=0):
        try:
            found = main(line.split())
        except SystemExit as stop:
            found = stop.code
        ran = Ran(found, *capfd.readouterr())
        assert ran.status == status, ran.err
        return ran

    return run
