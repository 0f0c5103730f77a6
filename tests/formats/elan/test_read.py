"""ELAN and WebAnno files, which are exported as another format."""

import pytest

from hmmdesk.formats import ChoiceNeeded
from tests.formats.samples import eaf, read, retag, said, shown, tier


def speaker(name, start, words, tags):
    ids = [f"{name}{n}" for n in range(len(words))]
    rows = [(ids[n], word, name, *ids[:n][-1:]) for n, word in enumerate(words)]
    return (
        tier(f"ref@{name}", [(name, " ".join(words), f"ts{start}", f"ts{start + 1}")])
        + tier(f"word@{name}", rows[::-1], f"ref@{name}")
        + tier(f"ge@{name}", [(f"g{i}", "gloss", i) for i in ids], f"word@{name}")
        + tier(
            f"pos@{name}", [(f"p{i}", t, i) for i, t in zip(ids, tags, strict=True)], f"word@{name}"
        )
    )


TALK = eaf(
    speaker("A", 5, ["kai", "nu", "po"], ["n", "", "v"]), speaker("B", 1, ["e", "ta"], ["i", "n"])
)


def test_speakers_are_merged_in_the_order_of_time():
    document = read(TALK)
    assert shown(document) == ["e/i ta/n", "kai/n nu po/v"]
    assert "ge@A (3), ge@B (2)" in said(document)
    assert read(TALK, column=document.source.options.column).tags == document.tags
    assert retag(document, {}).startswith(b"# sent_id")


def test_a_tier_can_be_chosen():
    assert shown(read(TALK, column="ge@B", word_column="word@B")) == ["e/gloss ta/gloss"]
    with pytest.raises(ChoiceNeeded, match="no tier 'lemma'"):
        read(TALK, column="lemma")


def test_words_linked_by_time_slots_that_have_no_time():
    words = [
        ("a", "kai", "ts1", "tsA"),
        ("b", "nu", "tsA", "ts2"),
        ("c", "po", "ts2", "tsB"),
        ("d", "ta", "tsB", "ts3"),
    ]
    text = eaf(
        tier("Speech", [("u", "kai nu", "ts1", "ts2"), ("v", "po ta", "ts2", "ts3")]),
        tier("Pieces", words, "Speech"),
        tier("Class", [("p", "n", "c")], "Pieces", kind="part of speech"),
    )
    assert shown(read(text)) == ["kai nu", "po/n ta"]


def test_tags_on_morphemes_keep_the_sentence_whole():
    text = eaf(
        tier("ref", [("r", "001", "ts1", "ts2")]),
        tier("tx", [("a", "kainu", "r"), ("b", "po", "r", "a")], "ref"),
        tier("mb", [("m", "kai", "a"), ("n", "-nu", "a", "m"), ("o", "po", "b")], "tx"),
        tier("ps", [("x", "n", "m"), ("y", "sfx", "n"), ("z", "v", "o")], "mb"),
    )
    assert shown(read(text)) == ["kai/n -nu/sfx po/v"]
    assert shown(read(text, word_column="tx")) == ["kainu/n+sfx po/v"]


def test_a_transcription_alone_is_cut_into_words():
    text = eaf(tier("Mara", [("u", "kai nu, po", "ts1", "ts2"), ("v", "ta e", "ts3", "ts4")]))
    assert shown(read(text)) == ["kai nu , po", "ta e"]
    assert "no tier of tags" in said(read(text))


def test_unnamed_tiers_need_a_choice():
    text = eaf(*(tier(name, [(name, "kai nu", "ts1", "ts2")]) for name in ("Mara", "Notes")))
    with pytest.raises(ChoiceNeeded) as refusal:
        read(text)
    assert [column.value for column in refusal.value.columns] == ["Mara", "Notes"]
