import pytest

from tests.formats.samples import BEES, read, retag, said, shown


@pytest.mark.parametrize("heading", ["id,sentence", "id,text"])
def test_cells_of_two_words_are_sentences_if_that_is_asked_for(heading):
    document = read(f"{heading}\n1,Bees hum\n2,We listen\n", format="cells")
    assert document.words == ["Bees", "hum", "We", "listen"]
    assert document.lengths.tolist() == [2, 2]


def test_rows_of_tagged_text():
    document = read("id,sentence\n1,Bees/NOUN hum/VERB ./PUNCT\n2,We/PRON keep/VERB two/NUM\n")
    assert shown(document) == [BEES[0], "We/PRON keep/VERB two/NUM"]


def test_rows_of_running_text_are_cut_into_words():
    document = read('id,text\n1,"Bees hum, and fly."\n2,We keep two hives\n')
    assert shown(document) == ["Bees hum , and fly .", "We keep two hives"]
    assert "running text" in said(document)
    assert retag(document, {}).startswith(b"# sent_id")


@pytest.mark.parametrize(
    "row",
    ["Bees hum loudly,NOUN VERB ADV", "\"['Bees', 'hum', 'loudly']\",\"['NOUN', 'VERB', 'ADV']\""],
)
def test_a_sentence_beside_its_list_of_tags(row):
    assert shown(read(f"tokens,tags\n{row}\n")) == ["Bees/NOUN hum/VERB loudly/ADV"]
