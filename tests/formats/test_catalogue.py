"""A format that is defined here alone works like any other once it is in the catalogue."""

import re

import numpy as np
import pytest

from hmmdesk.formats import FORMATS, Format, losses, other_columns, write, write_many
from hmmdesk.formats.core.format import LossRules
from hmmdesk.formats.core.patching import cell_splices, splice
from hmmdesk.formats.core.reader import Found
from hmmdesk.formats.core.sniffing import DECLARED
from hmmdesk.formats.core.values import SourceValues
from hmmdesk.self_test.formats import steps
from tests.formats.samples import read, retag, said, shown
from tests.formats.text_edits import TextEdits

WORD = re.compile(rb"\{([^:{}]+):([^:{}]*)(?::([^{}]*))?\}")
TOYS = "{Bees:N:insects} {hum:V}\n{Go:}\n"


def read_toy(reading):
    body = reading.body
    found = list(WORD.finditer(body))
    starts, ends = np.array([word.span() for word in found]).T
    return Found(
        [word[1].decode() for word in found],
        [word[2].decode() or None for word in found],
        np.array([body[start - 1 : start] != b" " for start in starts]),
        np.array([(*word.span(2), 0) for word in found]),
        starts,
        ends,
    )


class Notes(SourceValues):
    def of_word(self):
        found = list(WORD.finditer(self.text.body))
        return lambda word: {"note": (found[word][3] or b"").decode()}


def patch(part, progress):
    values = Notes(part.document)
    if changes := values.changes(part.layers):
        raise values.no_place_for(changes[0].layer)
    splices = cell_splices(part.document, part.tags, lambda tag: tag or "")
    return splice(part.document, values.text, *splices, progress)


def spell(sentence):
    pairs = zip(sentence.words, sentence.tags, strict=True)
    return " ".join(f"{{{word}:{tag or ''}}}" for word, tag in pairs) + "\n"


TOY = Format(
    "toy",
    "Toy",
    (".toy",),
    read_toy,
    sniff=lambda head: DECLARED if WORD.match(head.body) else None,
    values=Notes,
    patch=patch,
    render=lambda export: export.join(spell),
    losses=LossRules(only_in_source=lambda *_: "notes"),
)


@pytest.fixture(autouse=True)
def catalogued(monkeypatch):
    monkeypatch.setitem(FORMATS, TOY.name, TOY)


def test_it_is_detected_and_read():
    document = read(TOYS)
    assert (document.source.options.format, said(document)) == ("toy", "")
    assert shown(document) == ["Bees/N hum/V", "Go"]
    assert other_columns(document).cells(0) == ("insects",)


def test_it_is_patched_and_joined_with_its_other_fields():
    document = read(TOYS)
    assert retag(document, {0: "PL", 2: "V"}) == b"{Bees:PL:insects} {hum:V}\n{Go:V}\n"
    assert write_many([(document, document.tags)] * 2, "toy").decode() == TOYS * 2


def test_it_is_converted_both_ways_with_its_losses_said():
    document = read(TOYS)
    assert "without the source's notes" in losses(document, document.tags, "conllu")[0]
    treebank = read(write(document, document.tags, "conllu"))
    assert write(treebank, treebank.tags, "toy") == b"{Bees:N} {hum:V}\n{Go:}\n"


def test_without_a_rewriter_a_text_edit_is_an_obstacle_and_the_file_is_written_anew():
    edits = TextEdits(read(TOYS)).respell(0, "Wasps")
    assert edits.obstacle == "In Toy, words and sentences cannot be changed."
    assert write(edits.rewritten, edits.rewritten.tags) == b"{Wasps:N} {hum:V}\n{Go:}\n"


def test_it_is_self_tested(tmp_path):
    assert next(steps(tmp_path)).endswith(", toy")
    assert (tmp_path / "sample.toy").read_text("utf-8").endswith("{öl:ADJ}\n")
