"""Where each format keeps a layer, and what converting keeps."""

import io

import openpyxl
import pytest

from hmmdesk.errors import FileError
from hmmdesk.formats import (
    TaggedDocument,
    losses,
    parse_layers,
    read_layer,
    read_layers,
    write,
    write_many,
)
from tests.formats.samples import FLEXTEXT, TREEBANK, eaf, read, stored, tier, workbook
from tests.formats.text_edits import TextEdits

XPOS, FEATS, LEMMA, GLOSS, THIRD = parse_layers("xpos,feats,lemma,gloss,3=gloss")
PYRRHA = "form\tlemma\tPOS\tmorph\nrois\troi2\tNOMcom\tNOMB.=s|GENRE=m\nde\tde\tPRE\tinvar.\n"


def written(content, layers, to=None, **options):
    document = stored(read(content, **options))
    return write(document, document.tags, to, layers=layers).decode("utf-8-sig")


def said(content, layers, to):
    document = stored(read(content))
    return " ".join(losses(document, document.tags, to, layers=layers))


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("dogs\tNOUN\nran\tVERB\n", "dogs\tNOUN\tdog\nran\tVERB\t_\n"),
        ("dogs\tNOUN\tdogg\nran\tVERB\tran\n", "dogs\tNOUN\tdog\nran\tVERB\t_\n"),
        ("dogs/NOUN ran/VERB\n", "dogs/NOUN/dog ran/VERB/\n"),
        ("word,note\ndogs,a b\nran,\n", "word,note,POS,lemma\ndogs,a b,,dog\nran,,,\n"),
        (
            "<TEI><s><w pos='N' hw='x'>dogs</w> <w hw='y' pos='V'>ran</w></s></TEI>",
            "<TEI><s><w pos='N' hw='dog'>dogs</w> <w pos='V'>ran</w></s></TEI>",
        ),
        (
            "# global.columns = ID FORM UPOS\n1-2\tx\t_\n1\tdogs\tNOUN\n2\tran\tVERB\n",
            "# global.columns = ID FORM UPOS LEMMA\n"
            "1-2\tx\t_\t_\n1\tdogs\tNOUN\tdog\n2\tran\tVERB\t_\n",
        ),
        (
            '{"tokens": ["dogs"]}\n{"tokens": ["ran"], "layers": {}}\n',
            '{"tokens": ["dogs"], "layers": {"lemma": ["dog"]}}\n'
            '{"tokens": ["ran"], "layers": {"lemma": [null]}}\n',
        ),
    ],
)
def test_a_lemma_goes_into_its_column_or_gains_one(before, after):
    assert written(before, {LEMMA: ["dog", None]}) == after
    assert read_layer(read(after), "lemma")[0] == "dog"


@pytest.mark.parametrize(
    ("row", "odd", "gained"),
    [
        ("ran VBD B-VP", "dogs NNS B-NP", "dogs NNS B-NP dog"),
        ("ran VBD", "hot dogs NNS", "hot dogs NNS dog"),
        ("ran\tNOUN", "dogs NOUN", "dogs\tNOUN\tdog"),
        ("ran\tNOUN", "dogs", "dogs\t_\tdog"),
        ("ran\tNOUN", "dogs\tNOUN\tsic", "dogs\tNOUN\tsic\tdog"),
    ],
)
def test_a_new_column_harms_no_cell_of_an_odd_row(row, odd, gained):
    content = "\n".join([odd, *[row] * 5, ""])
    lines = written(content, {LEMMA: ["dog", *[None] * 5]}, format="columns").splitlines()
    assert lines[0] == gained


def test_a_new_column_moves_a_remark_aside_and_makes_no_word_of_a_skipped_row():
    table = "word;POS\ndogs;NOUN;sic\nran;VERB\nto;and;fro\nair;NOUN\non;ADP\n"
    after = written(table, {LEMMA: ["dog", "", "", ""]})
    assert after.splitlines()[:4] == [
        "word;POS;lemma",
        "dogs;NOUN;dog;sic",
        "ran;VERB;",
        "to;and;fro;",
    ]
    assert read(after).words == read(table).words


def test_a_layer_without_a_value_adds_no_column():
    assert written("dogs\tNOUN\n", {LEMMA: [None]}) == "dogs\tNOUN\n"


def test_a_column_without_a_name_is_announced_and_goes_by_its_number():
    content = "dogs\tNOUN\nran\tVERB\n"
    assert "give its column's number" in said(content, {GLOSS: ["chiens", ""]}, "columns")
    assert said(content, {THIRD: ["chiens", ""]}, "columns") == ""
    assert read_layer(read(written(content, {GLOSS: ["chiens", ""]})), "3") == ["chiens", ""]


@pytest.mark.parametrize("names", ["x,POS", "x,form=lemma", "x,lemma,2=gloss"])
def test_a_layer_is_not_written_over_the_words_or_another_layer(names):
    with pytest.raises(FileError, match="cannot go into the column"):
        written(PYRRHA, {layer: ["a", "b"] for layer in parse_layers(names)[1:]})


def test_a_bundle_keeps_its_spelling_whether_it_parses_or_not():
    assert read_layer(read(PYRRHA), "feats") == ["NOMB.=s|GENRE=m", "invar."]
    layers = {FEATS: ["GENRE=m|NOMB.=s", "invar."], LEMMA: ["roi", "de"]}
    assert written(PYRRHA, layers) == PYRRHA.replace("roi2", "roi")


def test_morphemes_under_the_heading_morph_are_not_taken_for_features():
    assert read_layers(read("word,POS,morph\ndogs,NOUN,dog-s\n")) == {}


def test_a_stray_byte_in_misc_survives_a_new_gloss():
    row = b"1\t\xc3\xa9t\xc3\xa9\t_\tNOUN\t_\t_\t_\t_\t_\t%bNote=\xff\n\n"
    document = read(row % b"", encoding="utf-8")
    assert write(document, document.tags, layers={GLOSS: ["x"]}) == row % b"Gloss=x|"


def test_conllx_has_no_place_for_a_gloss():
    with pytest.raises(FileError, match="no place for the layer 'gloss'"):
        written("1\tGo\tgo\tVERB\tVB\t_\t0\troot\t0\troot\n\n", {GLOSS: ["va"]})


def test_a_letter_that_the_encoding_lacks_is_refused_or_escaped():
    with pytest.raises(FileError, match=r"'ŋa' of the layer 'lemma'.*cp1252"):
        written(b"a\tX\n", {LEMMA: ["ŋa"]}, encoding="cp1252")
    assert "\\u014ba" in written(b'{"tokens": ["a"]}', {LEMMA: ["ŋa"]}, encoding="cp1252")


def test_formulas_stay_text():
    layers = {GLOSS: ["=1+1", "-PL"]}
    table = written("-ing/X a/Y\n", layers, "csv")
    assert table.splitlines()[1:] == ["1,'-ing,X,'=1+1", "1,a,Y,'-PL"]
    assert (read(table).words, read_layers(read(table))) == (["-ing", "a"], layers)
    assert "apostrophe" in said(PYRRHA, layers, "tsv")
    document = read(workbook(One=[["word", "POS"], ["a", "X"], ["b", "Y", None, "sic"]]))
    book = openpyxl.load_workbook(io.BytesIO(write(document, ["X", "Z"], layers=layers)))
    assert list(book.active.values) == [
        ("word", "POS", None, None, "gloss"),
        ("a", "X", None, None, "=1+1"),
        ("b", "Z", None, "sic", "-PL"),
    ]
    assert book.active["E2"].data_type == "s"


def test_flex_takes_a_gloss_on_words_but_not_on_punctuation():
    layers = {GLOSS: ["barque", "voile", "point"]}
    assert "no place for the layer 'gloss' on '.'" in said(FLEXTEXT, layers, "flextext")
    assert written(FLEXTEXT, layers) == FLEXTEXT.replace("bateau", "barque").replace(
        '"fr"/></word>', '"fr"/><item type="gls" lang="fr">voile</item></word>'
    )
    assert read_layer(read(FLEXTEXT), "morpheme tag") == ["v", "", ""]


def test_a_new_treebank_keeps_lemmas_features_and_glosses_unasked():
    table = "word,POS,Lemma,feats,gloss,xpos\ndogs,NOUN,dog,Number=Plur,a dog,N\nran,VERB,,,a|b,V\n"
    assert written(table, {}, "conllu").splitlines()[2:4] == [
        "1\tdogs\tdog\tNOUN\t_\tNumber=Plur\t_\t_\t_\tGloss=a dog",
        "2\tran\t_\tVERB\t_\t_\t_\t_\t_\t_",
    ]
    warnings = said(table, {}, "conllu")
    assert "these layers are written: Lemma, feats, gloss. The rest" in warnings
    assert "values such as 'a|b' of the layer 'gloss', so they are left out" in warnings
    assert "\tNOUN\tNNS\t" in written(table, {XPOS: ["NNS", "VBD"]}, "conllu")
    assert said("word,POS,lemma\ndogs,NOUN,dog\n", {}, "conllu") == ""


def test_an_elan_tier_of_glosses_is_kept_too():
    words = tier("words", [("a", "moku", "ts0", "ts1")])
    tiers = tier("pos", [("b", "NOUN", "a")], "words"), tier("gloss", [("c", "boat", "a")], "words")
    assert "\tGloss=boat\n" in written(eaf(words, *tiers), {}, "conllu")


@pytest.mark.parametrize("to", ["columns", "inline", "vertical", "csv", "jsonl"])
def test_other_formats_gain_no_column_unasked_and_say_so(to):
    assert "roi2" not in written(PYRRHA, {}, to)
    assert "Only words and tags are written" in said(PYRRHA, {}, to)


def test_a_file_that_is_written_anew_after_an_obstacle_keeps_its_lemmas():
    edits = TextEdits(read(TREEBANK)).join_at(18).split(0, "Mi", "ra")
    assert edits.obstacle
    document = edits.rewritten
    lemmas = read_layer(read(write(document, document.tags)), "lemma")
    assert (lemmas[:3], lemmas[-1]) == (["Mira", "", "row"], "do")


def test_splitting_a_word_keeps_the_layers_of_json_in_step():
    line = '{"tokens": ["ab", "c"], "layers": {"gloss": ["one", ""]}}\n'
    assert TextEdits(read(line)).split(0, "a", "b").written() == (
        '{"tokens": ["a", "b", "c"], "layers": {"gloss": ["one", null, ""]}}\n'
    )


@pytest.mark.parametrize(
    "other", ["word,POS,lemma,note\nran,VERB,ran,x\n", "word,POS,note,lemma\nran,VERB,x,ran\n"]
)
def test_joined_tables_have_a_layer_in_one_column(other):
    documents = read("word,POS,lemma,note\ndogs,NOUN,dog,x\n"), read(other)
    parts = [TaggedDocument(one, one.tags, {LEMMA: [one.words[0].upper()]}) for one in documents]
    assert read_layer(read(write_many(parts, "csv")), "lemma") == ["DOGS", "RAN"]
