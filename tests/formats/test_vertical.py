import pytest

from tests.formats.samples import read, retag, shown


@pytest.mark.parametrize("name", ["s", "sentence", "SENT", "věta"])
def test_any_sentence_element(name):
    text = (
        f"<doc title=A & B><{name}>\nMoss\tNN\tmoss\n.\tSENT\t.\n<hi>\ngrows\tVVZ\tgrow\n</hi>\n"
        f"</{name}><{name} n=2>\nIt\tPP\tit\ndries\tVVZ\t<unknown>\n</{name}>"
    )
    document = read(text)
    assert document.source.options.format == "vertical"
    assert shown(document) == ["Moss/NN ./SENT grows/VVZ", "It/PP dries/VVZ"]
    assert retag(document, {0: "NP"}).decode() == text.replace("NN", "NP")


def test_without_a_sentence_element_paragraphs_and_punctuation_break():
    text = "<head>\nMoss\tNN\n</head>\n<p>\nGo\tVB\n<g/>\n.\t.\nStop\tVB\n"
    document = read(text)
    assert shown(document) == ["Moss/NN", "Go/VB ./.", "Stop/VB"]
    assert document.space_after.tolist() == [True, False, True, True]


def test_words_that_look_like_markup():
    text = "<s>\n<rule>\tSYM\t<unknown>\n&lt;s&gt;\tSYM\t-\nR&D\tNN\t-\n</s>\n"
    assert read(text).words == ["<rule>", "<s>", "R&D"]


def test_declared_attributes():
    text = (
        "<!-- #vrt positional-attributes: word msd pos -->\n<sentence>\nsammal\tSG\tN\n</sentence>"
    )
    assert shown(read(text)) == ["sammal/N"]


def test_words_alone_gain_a_column():
    assert retag(read("<s>\nMoss\ngrows\n</s>\n"), {1: "V&"}) == b"<s>\nMoss\ngrows\tV&amp;\n</s>\n"
