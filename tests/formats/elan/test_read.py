"""Finding the words and the tags among an ELAN file's tiers."""

import pytest

from hmmdesk.formats import (
    ChoiceNeeded,
    LayerKind,
    read_layer,
    read_layers,
    untaggable_forms,
    write,
)
from hmmdesk.formats.elan import speakers
from hmmdesk.formats.layers import source_values
from tests.formats.elan.files import (
    ASSOCIATION,
    INCLUDED,
    SUBDIVISION,
    TIME_SUBDIVISION,
    Eaf,
    analysed,
    conversation,
    glossed,
)
from tests.formats.samples import eaf, lines_reported, read, retag, said, shown, stored, tier

TURNS = ["B: e/i ta/n", "A: kai/n nu po/v", "B: mi/pro"]
SHOWN = [turn[3:] for turn in TURNS]


@pytest.mark.parametrize(
    ("words", "tags"),
    [
        (SUBDIVISION, ASSOCIATION),
        (TIME_SUBDIVISION, ASSOCIATION),
        (TIME_SUBDIVISION, TIME_SUBDIVISION),
        (INCLUDED, INCLUDED),
        (INCLUDED, "free"),
        ("free", "free"),
    ],
)
def test_speakers_are_merged_in_the_order_of_time_however_tiers_are_linked(words, tags):
    file = conversation(*TURNS, words=words, tags=tags)
    for one in file.tiers.values():
        one[:] = one[::-1]
    document = read(file.text())
    assert shown(document) == SHOWN
    assert lines_reported(document) == []


def test_the_choices_are_one_for_each_role_with_samples_in_the_order_of_time():
    document = read(conversation("B: e/i", "A: kai/n nu", "B: mi/pro").text())
    assert (document.source.options.word_column, document.source.options.column) == ("word", "pos")
    titles = {column.value: column.title for column in document.columns}
    assert sorted(titles) == ["ft-eng", "pos", "ref", "tx", "word"]
    assert titles["pos"] == "pos (i, n, pro)"


@pytest.mark.parametrize("name", ["{who}-{role}", "{role}_{who}", "{who}_word-{role}-xx"])
def test_a_speaker_may_be_named_before_or_after_the_role(name):
    text = conversation(*TURNS).text().replace("PARTICIPANT", "ANNOTATOR")
    for role in ("ref", "tx", "ft-eng", "word", "pos"):
        for who in "AB":
            own = name if role in ("word", "pos") else name.replace("word", "phrase")
            text = text.replace(f'"{role}@{who}"', f'"{own.format(who=who, role=role)}"')
    document = read(text)
    assert shown(document) == SHOWN
    assert " + " not in document.source.options.column


def test_tiers_can_be_chosen_by_their_whole_names():
    text = conversation(*TURNS).text()
    assert shown(read(text, column="pos@A + pos@B", word_column="word@A + word@B")) == SHOWN
    one = read(text, column="pos@B", word_column="word@B")
    assert shown(one) == ["e/i ta/n", "mi/pro"]
    assert one.source.options.word_column == "word@B"
    assert "'ft-eng' does not go word by word" in said(
        read(text, column="ft-eng", word_column="word")
    )
    with pytest.raises(ChoiceNeeded, match="no tier 'lemma'"):
        read(text, column="lemma")


def test_tiers_with_other_names_go_by_their_type_and_their_text():
    words = [("a", "kai", "ts1", "tsA"), ("b", "nu", "tsA", "ts2"), ("c", "po", "ts2", "ts3")]
    speech = tier("Rede", [("u", "kai nu", "ts1", "ts2"), ("v", "po", "ts2", "ts3")])
    pieces = tier("Pieces", words, "Rede")
    tags = tier("Class", [("p", "n", "c")], "Pieces", kind="part of speech")
    assert shown(read(eaf(speech, pieces, tags))) == ["kai nu", "po/n"]
    assert read(eaf(speech, pieces)).source.options.word_column == "Pieces"


def test_words_in_no_utterances_are_broken_into_sentences_at_pauses():
    file = Eaf()
    for name, word, start in [
        ("A", "kai", 0),
        ("A", "nu", 500),
        ("B", "e", 1500),
        ("A", "po", 3000),
    ]:
        if f"words@{name}" not in file.tiers:
            file.tier(f"words@{name}")
        file.timed(f"words@{name}", word, start, start + 400)
    assert shown(read(file.text())) == ["kai nu", "e", "po"]


def test_of_several_analyses_the_first_is_taken_as_a_guess():
    document = read(analysed().text())
    assert shown(document) == ["kai/N nu/V po"]
    assert document.guessed.tolist() == [False, True, False]
    assert "1 word has several analyses" in said(document)
    assert {layer.kind: values for layer, values in read_layers(stored(document)).items()} == {
        LayerKind.LEMMA: ["ka", "nua", ""],
        LayerKind.FEATURES: ["N+Sg", "V+Sg", ""],
    }


def test_the_other_analyses_are_a_column_that_conllu_does_not_take_for_a_gloss():
    document = stored(read(analysed().text()))
    assert source_values(document).layer("other analyses") == ["", "A, nu Adv", ""]
    assert b"Adv" not in write(document, document.tags, "conllu")


def test_the_file_is_parsed_once_for_all_its_columns(monkeypatch):
    values, parse, calls = source_values(stored(read(analysed().text()))), speakers.parse, []
    monkeypatch.setattr(speakers, "parse", lambda *given: calls.append(1) or parse(*given))
    assert values.fields(0) == {"lemma": "ka", "morph": "N+Sg", "other analyses": ""}
    assert values.context().lines
    assert len(calls) == 1


def test_the_unit_is_the_one_that_has_the_tags():
    document = read(glossed().text())
    assert (shown(document), document.source.options.unit) == (
        ["kai/n =nu/sfx po/v", "ta/i"],
        "morphemes",
    )
    assert read_layer(document, "gloss") == ["dog", "PL", "go", "yes"]
    untagged = glossed(tags=False).text()
    assert (read(untagged).words[0], read(untagged).source.options.unit) == ("kainu", "words")
    assert read(untagged, unit="morphemes").words[0] == "kai"


@pytest.mark.parametrize("options", [{"unit": "words"}, {"word_column": "word", "column": "ps"}])
def test_tags_on_morphemes_are_not_joined_into_a_words_tag(options):
    document = read(glossed().text(), **options)
    assert shown(document) == ["kainu po", "ta"]
    assert "its tags are on morphemes" in said(document)
    assert source_values(stored(document)).fields(0) == {
        "morphemes": "kai=nu",
        "morpheme gloss": "dog=PL",
        "morpheme tag": "n=sfx",
    }


def test_morphemes_that_are_not_there_are_asked_for_in_vain():
    document = read(conversation(*TURNS).text(), unit="morphemes")
    assert (shown(document), document.source.options.unit) == (SHOWN, None)
    assert "no morphemes" in said(document)


@pytest.mark.parametrize("multilingual", [True, False])
def test_the_controlled_vocabulary_is_the_tagset(multilingual):
    file = conversation("A: kai nu")
    file.vocabulary("classes", {"n": "noun", "v": "verb"}, multilingual)
    file.under(file.tier("pos@A", "word@A", vocabulary="classes"), "a4", "n")
    assert read(file.text()).vocabulary == {"n": "noun", "v": "verb"}


def test_a_transcription_alone_is_cut_into_words():
    document = read(conversation("A: kai nu, po", "B: Mm.", words=None).text())
    assert shown(document) == ["kai nu , po", "Mm ."]
    assert "no tier of tags" in said(document)


def test_tiers_named_after_their_speakers_are_one_transcription():
    file = Eaf()
    for at, who in enumerate(["Mara", "Juan"]):
        file.timed(file.tier(who, PARTICIPANT=who, kind="spoken"), f"kai {who}", 9 - at, 10)
    assert shown(read(file.text())) == ["kai Juan", "kai Mara"]
    with pytest.raises(ChoiceNeeded) as refusal:
        read(file.text().replace("PARTICIPANT", "ANNOTATOR"))
    assert [column.value for column in refusal.value.columns] == ["Mara", "Juan", "Mara + Juan"]


def test_utterances_without_words_are_counted_and_can_be_read_too():
    file = conversation("A: kai/n nu")
    file.under("tx@A", file.timed("ref@A", "talk.2", 5000, 6000), "po, ta")
    assert shown(read(file.text())) == ["kai/n nu"]
    assert "1 annotation of 'tx' is not divided" in said(read(file.text()))
    assert shown(read(file.text(), word_column="tx")) == ["kai/n nu", "po , ta"]


def line_of(text, piece):
    return text[: text.index(piece)].count("\n") + 1


@pytest.mark.parametrize(
    ("old", "new", "cause", "expected"),
    [
        ('_REF="a5">', '_REF="a11">', "refers to 'a11'", "kai/n nu po/v"),
        ('_REF="a5">', '_REF="a3">', "refers to 'a3'", "kai/n nu po/v"),
        ('REF1="ts1"', 'REF1="ts9"', "time slot is missing", "kai/n nu/a po/v"),
        ('PARENT_REF="word@A"', 'PARENT_REF="gone"', "'gone' as its parent", "kai/n nu/a po/v"),
        ('PREVIOUS_ANNOTATION="a4"', 'PREVIOUS_ANNOTATION="a6"', "chain", "kai/n nu/a po/v"),
        ('ID="a5" ANN', 'ID="a4"  ANN', "no id of its own", "kai nu po/v"),
    ],
)
def test_a_broken_reference_is_reported_with_its_line_and_kept(old, new, cause, expected):
    text = conversation("A: kai/n nu/a po/v").text().replace(old, new)
    document = read(text)
    assert shown(document) == [expected]
    assert cause in said(document)
    assert line_of(text, new) in lines_reported(document)
    tags = [None if word in untaggable_forms(document) else "x" for word in document.words]
    written = retag(document, dict.fromkeys(range(3), "x"))
    assert read(written).tags == tags
    assert new.encode() in written
    assert len(lines_reported(read(written))) == len(lines_reported(document))


def test_a_tag_that_only_overlaps_a_word_is_not_put_on_it():
    file = conversation("A: kai/n nu po", words=INCLUDED, tags="free")
    file.timed("pos@A", "v", 600, 900)
    document = read(file.text())
    assert shown(document) == ["kai/n nu po"]
    assert untaggable_forms(document) == {"nu"}
    assert "nothing on 'word@A' has its times" in said(document)


def test_words_that_overlap_take_no_tag_that_goes_by_time():
    file = conversation("A: kai/n nu po", words=INCLUDED, tags=INCLUDED)
    file.timed("word@A", "ta", 500, 1000)
    assert untaggable_forms(read(file.text())) == {"nu", "ta"}
