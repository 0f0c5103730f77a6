import pytest

from hmmdesk.errors import FileError
from hmmdesk.formats import ChoiceNeeded
from tests.formats.samples import conllu_rows, lines_reported, read, retag, said, shown

TREEBANK = conllu_rows(
    "# newdoc id = harbour",
    "# text = Boats can't fly.",
    "# text_en = the same",
    "# a free comment",
    "1 Boats NOUN NNS Gloss=boat|Note=a",
    "2-3 can't _ _ SpaceAfter=No",
    "2 ca AUX MD",
    "3 n't PART RB",
    "4 fly VERB VB Gloss=fly|SpaceAfter=No",
    "4.1 swim VERB VB",
    "5 . PUNCT .",
    "",
    "# sent_id = 2",
    "1 _ SYM SYM",
    "2 # _ _",
    "",
)


def test_ranges_and_empty_nodes_are_not_words():
    document = read(TREEBANK)
    assert shown(document) == ["Boats/NOUN ca/AUX n't/PART fly/VERB ./PUNCT", "_/SYM #"]
    assert document.space_after.tolist() == [True, False, False, False, True, True, True]
    assert not document.notices


@pytest.mark.parametrize(("column", "old"), [("upos", "VERB\tVB"), ("xpos", "VB")])
def test_only_the_chosen_column_changes(column, old):
    new = old.replace("VERB" if column == "upos" else "VB", "Z")
    expected = TREEBANK.replace(f"\t{old}\t", f"\t{new}\t", 1)
    assert retag(read(TREEBANK, column=column), {3: "Z"}).decode() == expected


def test_an_extent_holds_a_sentence_with_its_comments():
    data = TREEBANK.encode()
    blocks = [data[start:end] + b"\n" for start, end in read(data).source.extents.tolist()]
    assert b"".join(blocks) == data


def test_a_cleared_tag_becomes_an_underscore():
    assert "1\tBoats\t_\t_\tNNS\t" in retag(read(TREEBANK), {0: None}).decode()


def test_declared_columns_are_followed():
    text = "# global.columns = FORM ID NE UPOS\nOslo\t1\tB\tPROPN\n#\t2\tO\tSYM\n\n"
    document = read(text)
    assert shown(document) == ["Oslo/PROPN #/SYM"]
    assert [column.value for column in document.columns] == ["form", "ne", "upos"]
    assert read(text, column="NE").tags == ["B", "O"]
    assert retag(document, {0: "X"}).decode() == text.replace("PROPN", "X")


def test_a_stand_off_file_holds_no_words():
    with pytest.raises(FileError, match="no words"):
        read("# global.columns = ID ROLE\n1\tagent\n")


def test_conll_x_with_eight_columns_between_sentence_elements():
    row = "{}\t{}\t_\t{}\tfine\tSg Nom\t0\troot\n".format
    document = read(f"<s>\n{row(1, 'a', 'N')}{row(2, 'b', 'V')}</s>\n<s>\n{row(1, 'c', 'N')}</s>\n")
    assert shown(document) == ["a/N b/V", "c/N"]
    assert not document.notices


def test_tabs_that_became_spaces():
    text = conllu_rows("1 Rain NOUN", "2 falls VERB", "").replace("\t", "   ")
    assert retag(read(text), {1: "X"}).decode() == text.replace("VERB", "X")


def test_xpos_is_read_where_upos_is_empty_unless_upos_is_asked_for():
    text = conllu_rows("1 Rain _ NN", "")
    assert (read(text).tags, read(text).source.options.column) == (["NN"], "xpos")
    assert read(text, column="upos").tags == [None]


@pytest.mark.parametrize(
    "broken",
    [
        "2\tfell",
        "no tabs at all",
        "x" + "\t_" * 9,
        "2\t" + "\t_" * 8,
        "2\tab\tNOUN\tNN\t_\t_\t_\t_\t_",
    ],
)
def test_a_broken_line_is_skipped_reported_and_kept(broken):
    text = conllu_rows("1 Rain NOUN") + broken + "\n" + conllu_rows("2 fell VERB", "3 . PUNCT", "")
    document = read(text)
    assert shown(document) == ["Rain/NOUN fell/VERB ./PUNCT"]
    assert lines_reported(document) == [2]
    assert retag(document, {1: "X"}).decode() == text.replace("VERB", "X")


def test_sentences_without_an_empty_line_between_them_are_told_by_their_ids():
    assert shown(read(conllu_rows("1 a X", "2 b X", "1 c X"))) == ["a/X b/X", "c/X"]


def test_ids_out_of_sequence_are_reported():
    assert "line 2: this word's ID" in said(read(conllu_rows("1 a X", "3 b X", "")))


def test_a_misspelt_column_is_refused_with_the_choices():
    with pytest.raises(ChoiceNeeded, match="upso") as refusal:
        read(TREEBANK, column="upso")
    assert "UPOS (NOUN, AUX, PART)" in [column.title for column in refusal.value.columns]


@pytest.mark.parametrize("tag", ["two words", "a\tb", "a\nb", "_"])
def test_a_tag_that_the_format_cannot_hold_is_refused_by_name(tag):
    with pytest.raises(FileError, match=f"'{tag}'"):
        retag(read(TREEBANK), {0: tag})


def test_differently_ordered_combining_marks_keep_their_bytes():
    text = conllu_rows("1 \u2c9b\u0304\u0323 X", "2 \u2c9b\u0323\u0304 X", "")
    assert retag(read(text), {0: "Y", 1: "Y"}).decode() == text.replace("X", "Y")


def test_columns_may_be_declared_after_a_comment_in_a_file_with_cr_line_ends():
    document = read("# newdoc\r# global.columns = ID UPOS FORM\r1\tNOUN\tBees\r2\tVERB\thum\r")
    assert shown(document) == ["Bees/NOUN hum/VERB"]
    assert document.source.options.format == "conllu"


def test_a_row_of_one_cell_is_reported_in_the_singular():
    rows = "".join(f"{at}\tgo\t_\tVERB\t_\t_\t0\troot\t_\t_\n" for at in (1, 2, 3))
    assert "it has 1 column instead of 10" in said(read(rows + "4\n"))
