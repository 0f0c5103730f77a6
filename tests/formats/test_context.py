"""What the formats without morphemes say of their sentences."""

import pytest

from hmmdesk.formats import read_context
from tests.formats.samples import conllu_rows, read, stored


def lines_of(document):
    """By `kind` or `kind:name`."""
    lines = read_context(stored(document)).lines
    return {f"{line.kind}:{line.name}".rstrip(":"): list(texts) for line, texts in lines.items()}


def commented(*sentences):
    rows = [row for comments in sentences for row in (*comments, "1 a X", "2 b X", "")]
    return read(conllu_rows(*rows), format="conllu")


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_conllu_comments_belong_to_the_sentence_below(ending):
    text = conllu_rows(
        *("# newdoc id = river", "", "# sent_id = r.1", "# speaker_id = A", "# text = a"),
        *("# text_en = One  = two.", "# translit = a", "1 a X", ""),
        *("# newdoc id = d2", "# title = Öl", "#sent_id=r.2", "# note = odd", "# note = very"),
        *("1 b X", "", "# speaker = nobody"),
    )
    assert lines_of(read(text.replace("\n", ending).encode("utf-16"))) == {
        "heading": ["river", "Öl"],
        "reference": ["r.1", "r.2"],
        "speaker": ["A", ""],
        "translation:en": ["One = two.", ""],
        "comment:note": ["", "odd very"],
    }


@pytest.mark.parametrize(
    ("key", "name"),
    [
        ("text_fr", ":fr"),
        ("text[eng]", ":en"),
        ("text_pt-BR", ":pt-BR"),
        ("text_id", ":id"),
        ("english_text", ":en"),
        ("translation", ""),
        ("translation_free", ":free"),
    ],
)
def test_a_translation_is_known_by_its_key(key, name):
    assert lines_of(commented([f"# {key} = I go"])) == {f"translation{name}": ["I go"]}


@pytest.mark.parametrize(
    "comment",
    [
        *(
            f"# {key} = i go"
            for key in ("text_ortho", "text_lat", "text[ru-Latn]", "phonetic_text")
        ),
        "# text_id = 17",
        "# speaker",
        "# sent_timecode = soon",
    ],
)
def test_other_comments_are_no_context(comment):
    assert lines_of(commented([comment])) == {}


@pytest.mark.parametrize(("ids", "kept"), [("123", False), ("012", False), ("124", True)])
def test_a_running_number_is_no_reference(ids, kept):
    document = commented(*([f"# sent_id = {number}"] for number in ids))
    assert lines_of(document) == ({"reference": list(ids)} if kept else {})


def test_spoken_treebanks_give_times_in_milliseconds():
    rows = ["# sent_timecode = 68270, 68932", "1 a X _ AlignBegin=0", ""]
    rows += ["1 b X _ AlignBegin=161200|AlignEnd=161900", "2 c X _ AlignBegin=161900", ""]
    assert lines_of(read(conllu_rows(*rows))) == {"time": ["01:08.3", "02:41.2"]}


def test_ranges_that_fit_their_words_are_groups():
    rows = ["1 a X", "2-3 del", "2 de X", "3-4 overlap", "3 el X", "3.1 e X", "4 b X", ""]
    rows += ["1-3 beyond", "1 c X", "2 d X", "", "1-2 al", "1 a X", "2 el X", ""]
    assert read_context(read(conllu_rows(*rows))).groups == [(1, 2, "del"), (6, 7, "al")]
