import pytest

from hmmdesk.errors import FileError
from hmmdesk.formats import ChoiceNeeded
from tests.formats.samples import read, retag, said, shown, tei


def test_tei_attributes_are_changed_added_and_removed():
    text = tei(
        "<s><w lemma='a&gt;b' pos = 'DET'>l<reg>'</reg></w><w\n n=\"2\">eau</w> <!-- <w>no</w> -->"
        '<w pos="VERB">coule</w><pc pos="PUNCT">.</pc></s><s><w pos="ADV">Oui</w></s>'
    )
    document = read(text)
    assert shown(document) == ["l'/DET eau coule/VERB ./PUNCT", "Oui/ADV"]
    assert document.space_after.tolist()[:3] == [False, True, False]
    expected = text.replace("DET", "a&apos;&lt;").replace('n="2"', 'n="2" pos="N"')
    assert retag(document, {0: "a'<", 1: "N", 2: None}).decode() == expected.replace(
        ' pos="VERB"', ""
    )


def test_many_comments_before_the_root_or_before_prose():
    assert read(tei("<w>Ice</w>", "<!-- note -->\n" * 60)).words == ["Ice"]
    assert read("<!-- note -->" * 60 + " Ice melts").words[-2:] == ["Ice", "melts"]


def test_bnc_words_inside_a_multiword_unit():
    text = (
        '<bncDoc><wtext><s n="1"><mw c5="AV0"><w c5="PRP" pos="PREP">In </w>'
        '<w c5="NN1" pos="SUBST">short</w></mw><c c5="PUN">!</c></s></wtext></bncDoc>'
    )
    assert shown(read(text)) == ["In/PRP short/NN1 !/PUN"]
    assert read(text, column="pos").tags == ["PREP", "SUBST", None]
    with pytest.raises(ChoiceNeeded, match="c5"):
        read(text, column="c7")


def test_a_vaguely_named_attribute_is_announced():
    document = read(tei('<s><w type="NN">Ice</w> <w type="VBZ">melts</w></s>'))
    assert document.tags == ["NN", "VBZ"]
    assert "'type'" in said(document)


def test_editorial_markup_inside_words():
    body = (
        "<p>Loose text <w>sun\n  <lb break='no'/>light<note>sic</note></w>"
        "<w><choice><sic>teh</sic><corr>the</corr></choice></w>"
        "<w>du<w norm='de' pos='ADP'/><w norm='le' pos='DET'/></w><w><c>o</c><c>h</c></w></p>"
    )
    document = read(tei(body))
    assert shown(document) == ["sunlight the de/ADP le/DET oh"]
    assert "left out (words: 2)" in said(document)


def test_the_declared_encoding_is_used_and_kept():
    data = tei('<w pos="N">żuk</w>', '<?xml version="1.0" encoding="ISO-8859-2"?>').encode("l2")
    document = read(data)
    assert (document.words, document.notices) == (["żuk"], ())
    assert retag(document, {0: "名ł"}) == data.replace(b'"N"', '"&#21517;ł"'.encode("l2"))


def test_entities_of_an_absent_dtd_are_read_as_html_names():
    assert read(tei("<w>caf&eacute;</w>", '<!DOCTYPE TEI SYSTEM "tei.dtd">')).words == ["café"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (tei("<w>&a;</w>", '<!DOCTYPE TEI [<!ENTITY a "aaaa">]>'), "entity 'a'"),
        (tei("<hi>" * 200 + "<w>deep</w>" + "</hi>" * 200), "limit of 200"),
        (tei("\n<w>open"), "line 2: its XML is broken"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(FileError, match=cause):
        read(text)


def test_the_words_of_a_note_are_not_read_into_the_sentence_that_it_interrupts():
    aside = "<note><s><w>An</w> <w>aside</w></s></note>"
    document = read(f"<TEI><s><w>Ice</w>{aside} <w>melts</w></s>{aside}</TEI>")
    assert shown(document) == ["Ice melts", "An aside"]
    assert "notes within the running text were left out (1)" in said(document)


def test_only_choices_that_can_hold_words_or_tags_are_offered_for_them():
    columns = read("<s><w pos='N' norm='ice'>Yce</w></s>").columns
    assert [column.value for column in columns if column.for_words] == ["text()", "norm"]
    assert [column.value for column in columns if column.for_tags] == ["pos", "norm"]
