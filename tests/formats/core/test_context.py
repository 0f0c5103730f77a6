import numpy as np
import pytest

from hmmdesk.formats import ContextKind, ContextLine, Group, SourceContext
from hmmdesk.formats.core.context import clock
from hmmdesk.formats.core.layers import strung_together

TITLE, REFERENCE = ContextLine(ContextKind.HEADING), ContextLine(ContextKind.REFERENCE)
ENGLISH, FRENCH = (ContextLine(ContextKind.TRANSLATION, code) for code in ("en", "fr"))
CONTEXT = SourceContext.of(
    np.array([4, 2], np.int32),
    [
        {TITLE: "River", REFERENCE: "r1", ENGLISH: "I saw\n  it.", FRENCH: " "},
        {REFERENCE: "r2", ENGLISH: "Did you?"},
    ],
    [Group(0, 1, "mitala"), Group(2, 3, "sunuka"), Group(4, 4, "yu")],
)


def test_a_line_is_tidied_and_an_empty_one_is_dropped():
    assert CONTEXT.said(0, 3) == {TITLE: "River", REFERENCE: "r1", ENGLISH: "I saw it."}
    assert FRENCH not in CONTEXT.lines


def test_both_parts_of_a_split_sentence_keep_all_but_the_heading():
    assert CONTEXT.said(2, 3) == {REFERENCE: "r1", ENGLISH: "I saw it."}


def test_merged_sentences_have_both_translations_and_both_references():
    assert CONTEXT.said(0, 5) == {
        TITLE: "River",
        REFERENCE: "r1 + r2",
        ENGLISH: "I saw it. Did you?",
    }


@pytest.mark.parametrize(
    ("origins", "groups"),
    [
        ([(0, 0), (1, 1), (2, 2), (3, 3)], [(0, 1, "mitala"), (2, 3, "sunuka")]),
        ([(0, 0), (1, 1), (1, 1), (2, 3)], [(0, 2, "mitala"), (3, 3, "sunuka")]),
        ([(0, 0), (1, 2), (3, 3)], []),
        ([(3, 3), (4, 4), (5, 5)], [(1, 1, "yu")]),
        ([(2, 2)], []),
    ],
)
def test_groups_follow_edited_words_unless_they_were_cut(origins, groups):
    assert list(CONTEXT.groups_in(np.array(origins, np.int32))) == groups


@pytest.mark.parametrize(
    ("seconds", "shown"), [(0, "00:00.0"), (59.96, "01:00.0"), (3761.24, "1:02:41.2")]
)
def test_the_clock_rounds_to_tenths(seconds, shown):
    assert clock(seconds) == shown


def test_glosses_take_the_boundaries_of_their_morphemes():
    forms = ["mi-", "tala", "-n", "=ka"]
    assert strung_together(forms, forms) == "mi-tala-n=ka"
    assert strung_together(forms, ["1SG", "look at", "", "-LOC"]) == "1SG-look at-?=LOC"
    assert strung_together(forms, ["", "", "-", ""]) == ""
