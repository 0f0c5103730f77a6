import pytest

from hmmdesk.errors import FileError
from hmmdesk.formats import ChoiceNeeded
from tests.formats.samples import lines_reported, read, retag, said, shown

PAIRS = [("Otters", "NOUN"), ("swim", "VERB"), ("far", "ADV"), (".", "PUNCT")]
OTTERS = "Otters/NOUN swim/VERB far/ADV ./PUNCT"


@pytest.mark.parametrize(
    "layout",
    [
        "{w} {t}\n",
        "{w}\t{t}\r\n",
        "{w}\t{t}\r",
        "{w}\t{t}\r\r\n",
        "{w:20}{t}\n",
        "  {w} {t}  \n",
        "{w}\t\t{t}\n",
        "{w} \t{t}\t\n",
        "{t}\t{w}\n",
        "{t} {w}\n",
        "{w} {t} B-NP O\n",
        "{w}\t{l}\t{t}\n",
        "{w}\t{t}\t{l}\n",
        "{w}\tO\t{t}\n",
        "{n}\t{w}\t{l}\t{t}\tCase=Nom\n",
        "t{n}\t{w}\t{t}\n",
        "{n}\t{w}\t{l}\t{l}\t{t}\t{t}\t_\t_\t0\t0\tdep\tdep\t_\t_\n",
    ],
)
def test_layouts_are_read_and_patched(layout):
    rows = [layout.format(n=n, w=w, t=t, l=w.lower()) for n, (w, t) in enumerate(PAIRS, 1)]
    text = "".join(rows)
    document = read(text)
    assert (document.source.options.format, shown(document)) == ("columns", [OTTERS])
    assert retag(document, {1: "PRP$"}).decode() == text.replace("VERB", "PRP$", 1)


@pytest.mark.parametrize("gap", [" ", "\t", "     "])
def test_a_word_may_hold_spaces(gap):
    pairs = [("In", "ADP"), ("Cape Town", "PROPN"), ("it", "PRON"), ("10 000", "NUM")]
    text = "".join(f"{word}{gap}{tag}\n" for word, tag in pairs)
    document = read(text)
    assert list(zip(document.words, document.tags, strict=True)) == pairs
    assert retag(document, {1: "X"}).decode() == text.replace("PROPN", "X")


def test_a_word_after_its_tag_may_hold_spaces():
    document = read("ADP In\nPROPN Cape Town\nPRON it\nVERB rains\n")
    assert shown(document) == ["In/ADP Cape Town/PROPN it/PRON rains/VERB"]


def test_a_hash_starts_a_word_or_a_comment():
    text = "# made on Monday\n# id = 4\n# SYM\n#otters PROPN\nswim VERB\nfar ADV\n"
    assert shown(read(text)) == ["#/SYM #otters/PROPN swim/VERB far/ADV"]


def test_document_and_sentence_markers_are_breaks():
    text = "-DOCSTART- -X- O\nGo VB O\n-DOCSTART- -X- O\nStop VB O\nnow RB O\nEOS\nGo VB O\n"
    assert shown(read(text)) == ["Go/VB", "Stop/VB now/RB", "Go/VB"]


def test_a_line_of_the_wrong_shape_is_skipped_reported_and_kept():
    text = "Otters NOUN\nthis line is no word at all\nswim VERB\nfar ADV\n. PUNCT\n"
    document = read(text)
    assert (shown(document), lines_reported(document)) == ([OTTERS], [2])
    assert retag(document, {1: "X"}).decode() == text.replace("VERB", "X")


def test_a_row_that_lost_its_word_is_not_read_from_the_wrong_columns():
    document = read("Otters NOUN O\n VERB O\nswim VERB O\nfar ADV O\n. PUNCT O\n")
    assert (shown(document), lines_reported(document)) == ([OTTERS], [2])


def test_numbered_rows_with_comments_and_ranges():
    text = "#\tsource\t2020\n1\tGo\tVERB\n2-3\tgonna\t_\n2\tgon\tVERB\n3\tna\tPART\n"
    assert shown(read(text)) == ["Go/VERB gon/VERB na/PART"]


def test_lemmas_in_capitals_are_not_tags():
    assert read("%% a comment\notters\tOTTER\tNN\nswims\tSWIM\tVB\n").tags == ["NN", "VB"]


def test_a_word_without_a_tag_is_reported_and_can_be_given_one():
    document = read("Otters\tNOUN\nswim\nfar\tADV\n")
    assert (document.tags, lines_reported(document)) == (["NOUN", None, "ADV"], [2])
    assert retag(document, {1: "VERB"}) == b"Otters\tNOUN\nswim\tVERB\nfar\tADV\n"


def test_a_space_typed_for_the_tab():
    document = read("Otters\tNOUN\nseals NOUN\nswim\tVERB\n")
    assert retag(document, {1: "X"}) == b"Otters\tNOUN\nseals X\nswim\tVERB\n"


def test_a_long_list_with_very_few_tags():
    document = read("We\nsaw\nan\notter\n.\n\n" * 20 + "It PRON\nswam VERB\n")
    assert shown(document)[-2:] == ["We saw an otter .", "It/PRON swam/VERB"]
    assert retag(document, {0: "PRON"}).startswith(b"We PRON\nsaw\n")


def test_a_list_of_words_gains_a_column():
    document = read("We\nsaw\nan\notter\n.\n\nIt\nswam\n")
    assert shown(document) == ["We saw an otter .", "It swam"]
    assert retag(document, {0: "PRON"}).startswith(b"We\tPRON\nsaw\n")


@pytest.mark.parametrize("stop", [".", "؟", "۔", "।", "。", "።"])
def test_without_breaks_sentences_end_at_final_punctuation(stop):
    text = f"a\tN\n{stop}\tPU\n”\tPU\nb\tV\n{stop}\tPU\n"
    document = read(text)
    assert document.lengths.tolist() == [3, 2]
    assert retag(document, {0: "X"}).decode() == text.replace("N", "X")


def test_empty_lines_between_whole_texts_do_not_make_them_sentences():
    text = "Otters\tNOUN\nswim\tVERB\n.\tPUNCT\n" * 30
    assert set(read(f"{text}\n{text}").lengths.tolist()) == {3}


def test_what_has_no_punctuation_is_cut_by_length():
    lengths = read("otter\tNOUN\nswims\tVERB\n" * 400).lengths
    assert lengths.sum() == 800
    assert 15 <= lengths.min() <= lengths.max() <= 150


def test_two_columns_of_tags_before_the_word_need_a_choice():
    text = "W N N,PL otters\nW V V,PRS swim\nW N N,SG sea bed\nW ADV ADV,SIM far\n"
    with pytest.raises(ChoiceNeeded) as refusal:
        read(text)
    assert refusal.value.format == "columns"
    assert "3 (N,PL, V,PRS, ADV,SIM)" in [column.title for column in refusal.value.columns]
    document = read(text, column="3")
    assert shown(document) == ["otters/N,PL swim/V,PRS sea bed/N,SG far/ADV,SIM"]


def test_a_choice_among_several_columns_is_announced():
    assert "tags from column 3" in said(read("Otters\totter\tNOUN\nswam\tswim\tVERB\n"))


def test_options_that_do_not_apply_are_ignored():
    document = read("Otters NOUN\nswim VERB\n", column="xpos", letters="'", tokenised=True)
    assert (document.tags, document.source.options.column) == (["NOUN", "VERB"], "2")


def test_a_tag_with_a_space_fits_only_between_tabs():
    assert retag(read("a\tNOUN\n"), {0: "mass noun"}) == b"a\tmass noun\n"
    with pytest.raises(FileError, match="'mass noun'"):
        retag(read("a NOUN\n"), {0: "mass noun"})


def test_many_bad_lines_are_summed_up():
    document = read("a\tNOUN\nb\tVERB\n\tNOUN\n" * 300)
    assert len(lines_reported(document)) == 200
    assert "100 more lines" in said(document)
