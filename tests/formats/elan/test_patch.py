"""Writing tags and layers back into an ELAN file."""

from dataclasses import replace

import numpy as np
import pytest

from hmmdesk.errors import FileError
from hmmdesk.formats import losses, parse_layers, read_context, read_layer, write
from tests.formats.elan.files import SUBDIVISION, analysed, conversation, glossed
from tests.formats.elan.schema import assert_valid, by_pympi, pairs_by_pympi
from tests.formats.samples import eaf, read, retag, shown, stored, tier

_, LEMMA, FEATS, GLOSS = parse_layers("pos,lemma,feats,gloss")


def warned(document, tags):
    return " ".join(losses(stored(document), tags, "elan"))


def test_only_the_changed_value_differs():
    text = conversation("A: kai/n nu/adj", "B: e/i").text()
    assert retag(read(text), {1: "<v>"}).decode() == text.replace(">adj<", ">&lt;v&gt;<")
    assert retag(read(text), {1: None}).decode() == text.replace(">adj<", "><")


@pytest.mark.parametrize(("step", "ending"), [("    ", "\n"), ("\t", "\r\n"), ("", "\n")])
def test_a_missing_annotation_is_laid_out_like_the_others(step, ending):
    before, after = (
        conversation(turn).text(step).replace("\n", ending)
        for turn in ("A: kai/n nu", "A: kai/n nu/v")
    )
    assert retag(read(before), {1: "v"}).decode() == after


def test_a_transcription_gains_words_and_tags_for_each_speaker(tmp_path):
    text = conversation("A: kai, nu", "B: e ta", "A: po mi", words=None).text()
    written = retag(read(text), {0: "n", 3: "i"})
    assert_valid(written)
    assert shown(read(written)) == ["kai/n , nu", "e/i ta", "po mi"]
    file = by_pympi(written, tmp_path)
    assert pairs_by_pympi(file, "word@B") == [("e ta", "e"), ("e ta", "ta")]
    assert pairs_by_pympi(file, "pos@A") == [("kai", "n")]
    assert file.get_parameters_for_tier("pos@B")["PARTICIPANT"] == "B"
    rest = iter(written.decode().splitlines())
    assert all(line in rest for line in text.splitlines() if "lastUsed" not in line)


def test_a_templates_empty_tiers_and_annotations_are_filled():
    file = conversation("A: kai nu", "A: po mi", words=None)
    file.under(file.tier("words@A", "tx@A", SUBDIVISION), "a2", "")
    file.tier("ps@A", "words@A")
    assert read(file.text(), word_column="words").words == ["kai", "nu", "po", "mi"]
    written = retag(read(file.text()), {0: "n", 3: "v"})
    assert_valid(written)
    assert shown(read(written)) == ["kai/n nu", "po mi/v"]
    assert (written.count(b"<TIER "), written.count(b"<ANNOTATION>")) == (5, 12)


def test_word_tags_and_glosses_get_tiers_beside_those_of_the_morphemes(tmp_path):
    text = glossed().text().replace("ps@", "pos@").replace("ge@", "gloss@")
    document = stored(read(text, unit="words"))
    written = write(document, ["N", "V", None], layers={GLOSS: ["dogs", "", None]})
    assert_valid(written)
    assert shown(read(written)) == ["kainu/N po/V", "ta"]
    assert pairs_by_pympi(by_pympi(written, tmp_path), "word-gloss@A") == [("kainu", "dogs")]
    assert shown(read(written, unit="morphemes")) == shown(read(text))
    with pytest.raises(FileError, match="no place for the layer 'morphemes'"):
        write(document, document.tags, layers={replace(GLOSS, name="morphemes"): ["a", "b", "c"]})


def test_the_first_analysis_is_changed_and_the_others_stay(tmp_path):
    document = read(analysed().text())
    tags = ["N", "Pcle", "Po"]
    written = write(stored(document), tags, layers={FEATS: ["N+Sg", "V+Sg", "Po+Sg"]})
    assert_valid(written)
    expected = [("ka", "N"), ("nua", "Pcle"), ("nua", "A"), ("nu", "Adv"), ("", "Po")]
    assert pairs_by_pympi(by_pympi(written, tmp_path), "pos@A") == expected
    assert read_layer(read(written), "morph")[2] == "Po+Sg"
    assert "1 changed word has several analyses" in warned(document, tags)
    assert warned(document, ["V", "V", "Po"]) == ""


def test_a_gloss_in_several_parts_is_read_and_written_as_one():
    file = conversation("A: kai/n")
    file.under(file.tier("gloss@A", "word@A", SUBDIVISION), "a4", "1", "SG")
    document = read(file.text())
    assert read_layer(document, "gloss") == ["1.SG"]
    written = write(document, document.tags, layers={GLOSS: ["1.PL"]})
    assert written.decode() == file.text().replace(">SG<", ">PL<")


def with_vocabulary(entries):
    file = conversation("A: kai nu po", "B: e")
    file.vocabulary("classes", dict.fromkeys(entries, ""))
    file.tier("pos@A", "word@A", vocabulary="classes")
    file.under("pos@A", "a4", "n", CVE_REF="id_n")
    file.under("pos@A", "a5", "v", CVE_REF="id_v")
    return file.text()


def test_a_tag_is_tied_to_its_own_entry_of_the_vocabulary_or_to_none():
    text = with_vocabulary("nva")
    document = read(text)
    written = retag(document, {0: "a", 1: "odd", 2: "n", 3: "a"})
    assert_valid(written)
    assert [written.count(b'CVE_REF="id_%c"' % tag) for tag in b"nva"] == [1, 0, 2]
    assert retag(read(retag(document, {1: "odd"})), {1: "v"}).decode() == text
    assert "'classes' lacks 'odd'." in warned(document, ["a", "odd", None, None])
    assert warned(document, ["a", "n", None, None]) == ""


def test_the_entries_of_an_external_vocabulary_are_known_from_their_uses():
    text = with_vocabulary("")
    assert retag(read(text), {0: "v"}).decode() == text.replace("id_n", "id_v").replace(
        ">n<", ">v<"
    )


def test_a_letter_that_the_encoding_lacks_becomes_a_reference():
    text = conversation("A: käi/n").text(encoding="ISO-8859-1")
    written = retag(read(text.encode("latin-1")), {0: "é名"})
    assert written == text.replace(">n<", ">é&#21517;<").encode("latin-1")


SPACED = eaf(
    tier(
        "tx",
        [("u", "kai nu", "ts1", "ts2"), ("v", "e ta", "ts2", "ts3"), ("w", "po mi", "ts3", "ts4")],
    ),
    tier("pos", [("p", "n v", "u"), ("q", "i", "v")], "tx"),
)


def test_tags_between_spaces_stay_so_and_those_that_do_not_pair_are_kept():
    document = read(SPACED)
    assert shown(document) == ["kai/n nu/v", "e ta", "po mi"]
    written = retag(document, {0: None, 2: "x", 5: "v"})
    assert shown(read(written)) == ["kai nu/v", "e ta", "po mi/v"]
    assert b">i<" in written
    assert "no place for a tag on 'e'" in warned(document, ["n", "v", "x", None, None, None])
    with pytest.raises(FileError, match="no space"):
        retag(document, {0: "a b"})


def of_format_1(document, locators, **options):
    """As the first release stored it."""
    options = replace(document.source.options, unit=None, **options)
    source = replace(document.source, options=options, locators=np.array(locators)[:, None])
    return replace(stored(document), source=source)


def test_a_document_of_format_1_is_written_back_and_has_its_context():
    text = conversation("A: mm/i", "B: mm/n ta/v").text()
    first, second = (text.index(f'<REF_ANNOTATION ANNOTATION_ID="{one}"') for one in ("a4", "a9"))
    names = {"column": "pos@A + pos@B", "word_column": "word@A + word@B"}
    document = of_format_1(read(text), [first, second, second], **names)
    assert shown(read(retag(document, {1: "x"}))) == ["mm/i", "mm/x ta/v"]
    assert "B" in read_context(document).said(1, 2).values()
    other = replace(document, words=["mm", "mm", "to"])
    assert not read_context(other).lines
    with pytest.raises(FileError, match="cannot be matched"):
        retag(other, {1: "x"})


def test_a_transcription_of_format_1_is_written_back():
    text = conversation("A: kai, nu", "B: e ta", words=None).text()
    document = of_format_1(read(text), [0, 3, 5, 8, 10], word_column="tx@A + tx@B")
    assert shown(read(retag(document, {3: "i"}))) == ["kai , nu", "e/i ta"]
