import pytest

from hmmdesk.formats import other_columns
from tests.formats.samples import (
    FLEXTEXT,
    IN_PLACE,
    TREEBANK,
    WEBANNO,
    eaf,
    read,
    stored,
    tier,
    workbook,
)

ELAN = eaf(
    tier("words", [("a", "moku", "ts1", "ts2"), ("b", "sela", "ts2", "ts3")]),
    tier("pos", [("p", "n", "a"), ("q", "v", "b")], "words"),
    tier("gloss", [("g", "boat", "a"), ("h", "sink", "b")], "words"),
)
CONLLU = {"ID": "3", "LEMMA": "de", "XPOS": "IN", "FEATS": "_", "HEAD": "5", "DEPREL": "case"}
FLEX = {"gls:fr": "bateau", "morphemes": "mok", "morpheme tag": "v"}


@pytest.mark.parametrize(
    ("content", "word", "expected"),
    [
        (
            TREEBANK.replace("\n", "\r").encode("utf-16"),
            2,
            CONLLU | {"DEPS": "5:case", "MISC": "_"},
        ),
        ("We PRP O\nNew York NNP B-LOC\ngo VB O\n\nNow RB O\nso RB O\n", 1, {"3": "B-LOC"}),
        ('note,word,pos\n"two\nlines",We,PRP\n"a, b",go,VB\n', 1, {"note": "a, b"}),
        (IN_PLACE["tsv"], 2, {"lemma": "gut"}),
        (IN_PLACE["vertical"], 1, {"3": "fließen"}),
        (workbook(A=[["word", "pos", "gloss"], ["a", "N"], ["b", "V", "go"]]), 1, {"gloss": "go"}),
        ("dogs/NNS/dog bark/VBP/bark loudly/RB/loud\n", 2, {"3": "loud"}),
        ('{"id": 1, "tokens": ["a", "b"], "tags": ["N", "V"], "heads": [2, 0]}', 1, {"heads": "0"}),
        ("<s><w pos='N'>a</w> <w pos='V' lemma='b&amp;'>b</w></s>", 1, {"lemma": "b&"}),
        (FLEXTEXT, 0, FLEX),
        (ELAN, 1, {"gloss": "sink"}),
        (WEBANNO, 0, {"NamedEntity.value": "PER", "POS.coarseValue": "PROPN"}),
        ("Plain text has none.", 0, {}),
        (IN_PLACE["inline"], 0, {}),
        (IN_PLACE["columns"], 2, {}),
    ],
    ids=range(15),
)
def test_the_other_columns_are_all_but_the_words_and_the_tags(content, word, expected):
    document = stored(read(content))
    others = other_columns(document)
    assert dict(zip(others.headings, others.cells(word), strict=True)) == expected
    assert {len(others.cells(at)) for at in range(len(document.words))} == {len(expected)}
