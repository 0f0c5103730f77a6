import pytest

from hmmdesk.errors import FileError
from hmmdesk.formats import ChoiceNeeded, other_columns, read_layer, read_layers
from hmmdesk.formats.layers import read_context, source_values
from tests.formats.samples import lines_reported, read, said, shown, stored
from tests.formats.toolbox.texts import STORY, WIDTHS, block, sfm

BY_MORPHEME = ["nuka/n tala/v -mi/-sfx we=/det= ko/n sula/n -n/-sfx", "mi/pro kama"]


def groups(document):
    return [tuple(group) for group in read_context(stored(document)).groups]


def context(document):
    lines = read_context(stored(document)).lines
    return {line.name or line.kind.value: list(texts) for line, texts in lines.items()}


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_wrapped_record_is_one_sentence_in_the_unit_that_has_the_tags(ending, encoding):
    document = read(STORY.replace("\n", ending).encode(encoding))
    options = document.source.options
    assert (options.format, options.unit, options.column) == ("toolbox", "morphemes", "ps")
    assert (shown(document), said(document)) == (BY_MORPHEME, "")


def test_the_other_lines_are_columns_and_the_glosses_are_layers():
    document = stored(read(STORY))
    assert {layer.name: layer.kind for layer in read_layers(document)} == {
        "ge": "gloss",
        "gf": "gloss",
    }
    assert read_layer(document, "gloss")[:2] == ["dog", "look at"]
    assert read_layer(document, "\\gf")[4:] == ["bac", "", "", None, None]
    assert other_columns(document).cells(1) == ("look at", "voir")


def test_a_record_tells_its_context():
    document = read(STORY.replace("at the boat", "at\nthe boat"))
    assert context(document) == {
        "heading": ["The ferry", ""],
        "reference": ["ferry.1", "ferry.2"],
        "time": ["01:01.5", ""],
        "speaker": ["Ana", ""],
        "ft": ["The dog looked at the boat", "I came."],
        "nt": ["Told twice.", ""],
    }
    assert groups(document)[:4] == [
        (0, 0, "nuka"),
        (1, 2, "talami"),
        (3, 4, "weko"),
        (5, 6, "sulan"),
    ]


@pytest.mark.parametrize("options", [{"unit": "words"}, {"word_column": "\\tx"}])
def test_by_word_the_morphemes_are_strung_together_and_their_tags_are_offered(options):
    document = read(STORY, **options)
    assert shown(document) == ["nuka talami weko sulan", "mi kama"]
    assert "its tags are on morphemes" in said(document)
    values = source_values(stored(document))
    assert values.fields(2) == {
        "morphemes": "we=ko",
        "morpheme gloss": "DEF=boat",
        "morpheme gloss:gf": "DEF=bac",
        "morpheme tag": "det=n",
    }
    assert all(map(values.is_read_only, values.headings()))
    assert (read_layers(document), groups(document)) == ({}, [])


@pytest.mark.parametrize("width", [*WIDTHS.values(), None], ids=[*WIDTHS, "tabs"])
def test_empty_cells_and_spaces_are_placed_by_the_files_measure(width):
    words = [
        ("ŋɔ̃ŋɔ̃", [("ŋɔ̃ŋɔ̃", "go up", "v")]),
        ("ɛ́sa", [("ɛ́", "", ""), ("sa", "él mismo", "pro")]),
        ("ka", [("ka", "and", "conj")]),
    ]
    document = read(block(words, width))
    assert (shown(document), lines_reported(document)) == (["ŋɔ̃ŋɔ̃/v ɛ́ sa/pro ka/conj"], [])
    assert read_layer(document, "ge") == ["go up", "", "él mismo", "and"]
    assert groups(document) == [(0, 0, "ŋɔ̃ŋɔ̃"), (1, 2, "ɛ́sa"), (3, 3, "ka")]


@pytest.mark.parametrize(
    ("text", "sentences"),
    [
        ("tx mi talaka sun\nmb mi tala -ka sun\nps pro v -sfx n", ["mi/pro tala/v -ka/-sfx sun/n"]),
        ("tx a  bi   ka   lo\nps n  -mrphv    pp", ["a/n bi/-mrph ka/v lo/pp"]),
        ("tx wamea\nmb wa  - mea\nps cli - n", ["wa/cli mea/n"]),
        ("tx wamea\nmb wa - mea\nps cli n", ["wa/cli mea/n"]),
        ("tx ko  a      la\nps n   pron pp", ["ko/n a/pron la/pp"]),
        ("tx mi  , kama zo\nmb mi    kama\nps pro   v", ["mi/pro , kama/v zo"]),
        ("tx mi  zork\nmb mi  ***\nps pro ***", ["mi/pro zork"]),
        ("text mi  kamaka sun\nps   pro        n", ["mi/pro kamaka sun/n"]),
        ("tx mi  kama\nps     v", ["mi kama/v"]),
        ("tx\xa0mi\xa0\xa0kama\nps pro v", ["mi/pro kama/v"]),
        ("ref 1\ntx@A mi kama\nps@A pro v\nref 2\ntx@B yu\nps@B pro", ["mi/pro kama/v", "yu/pro"]),
        ("ref\ntx mi\nmb mi\nps pro\nref\ntx\nref\ntx yu kama", ["mi/pro", "yu kama"]),
        ("tx mi\nps pro\n\ntx ko\nps n\nft One\ntx yu\nps pro\nft Two", ["mi/pro ko/n", "yu/pro"]),
        ("id A\nref 1\ntx mi\nid B\ntx yu", ["mi", "yu"]),
        ("tx mi  kama\nps pro\n\nps n   v", ["mi/n kama/v"]),
        ("tx mi  kamaka\nps pro v\nmb mi  kama -ka\nge I   come -PST", ["mi/pro kamaka/v"]),
        ("tx kamaka    mi\nmb kama -ka  mi\nps v    -sfx", ["kama/v -ka/-sfx mi"]),
        (
            "ref 1\ntx Mi kamaka, yu.\ngw mi  kamaka\nmph mi  kama -ka\nid 1   22   3\n"
            "ps pro v    -sfx\ngw yu\nmph yu\nid 4\nps pro",
            ["mi/pro kama/v -ka/-sfx yu/pro"],
        ),
        (
            "nr 1\nsatz mi  talaka\nteil mi  tala -ka\nsinn ich seh  -PST\nart pro v    -sfx\n"
            "nr 2\nsatz yu  kama\nteil yu  kama\nsinn du  komm\nart pro v",
            ["mi/pro tala/v -ka/-sfx", "yu/pro kama/v"],
        ),
    ],
    ids=[
        *("single spaces", "cells that touch", "a free hyphen", "a free hyphen in one line"),
        *("a drifted cell", "words without morphemes", "a failed parse", "padded markers"),
        *("an empty first cell", "pasted", "speakers' tiers", "a text line alone", "no references"),
        *("a text without a reference", "a stump", "tags on words", "a line half done"),
        *("a sentence above its words", "unknown markers"),
    ],
)
def test_layouts(text, sentences):
    assert shown(read(sfm(text))) == sentences


def test_a_line_goes_on_until_the_next_marker():
    document = read("\\ref 1\n\\tx mi  tala\nsun\n\\ps pro\nv    n\n")
    assert shown(document) == ["mi/pro tala/v sun/n"]


def test_words_that_drifted_from_their_morphemes_are_still_matched():
    document = read(sfm("tx kinna        a  ladi\nmb kin   na      a     la- di\nps v     x"))
    assert groups(document) == [(0, 1, "kinna"), (2, 2, "a"), (3, 4, "ladi")]


@pytest.mark.parametrize("tags", ["pro v", "pro  v    n  x   y", "pron v"])
def test_a_line_that_cannot_be_aligned_is_reported_and_gives_no_tag(tags):
    document = read(sfm(f"ref 1\ntx a ta sun\nps {tags}\nref 2\ntx yu\nps pro"))
    assert (shown(document), lines_reported(document)) == (["a ta sun", "yu/pro"], [3])


def test_tags_that_slipped_into_one_column_are_not_taken_for_one_tag():
    document = read(sfm("tx mi    kama     ka lo\nps pro   v sfx"))
    assert (shown(document), lines_reported(document)) == (["mi kama ka lo"], [2])


def test_a_line_of_tags_that_ends_early_is_read_and_reported():
    document = read(sfm("ref 1\ntx mii ko .\nps pro n\nref 2\ntx yuu ta ko\nps pro n"))
    assert (shown(document), lines_reported(document)) == (
        ["mii/pro ko/n .", "yuu/pro ta/n ko"],
        [6],
    )


def test_lines_without_words_above_them_are_reported():
    document = read(sfm("ref 1\ntx yu\nps pro\nref 2\nps pro v"))
    assert (shown(document), lines_reported(document)) == (["yu/pro"], [5])


def test_a_text_may_still_lack_the_line_of_tags_that_is_asked_for():
    assert shown(read(sfm("ref 1\ntx mi kama"), column="\\ps")) == ["mi kama"]


def test_the_markers_can_be_chosen_with_or_without_a_backslash():
    text = sfm("tx Mi  kama.\nmot mi  kama\nge 1SG come\nps pro v")
    assert [column.value for column in read(text).columns] == ["tx", "mot", "ge", "ps"]
    assert shown(read(text, word_column="\\mot", column="ge")) == ["mi/1SG kama/come"]
    assert shown(read(STORY, word_column="tx", column="\\ps")) == BY_MORPHEME
    assert shown(read(text, column="upos")) == ["Mi/pro kama./v"]
    with pytest.raises(ChoiceNeeded, match=r"no marker \\art.*\\ps \(pro, v\)"):
        read(text, column="art")


def test_a_text_whose_words_are_in_doubt_asks_for_their_marker():
    text = sfm("_sh v3.0  400  Text\nref 1\nsatz mi kama")
    with pytest.raises(ChoiceNeeded, match="which marker has the words"):
        read(text)
    assert shown(read(text, word_column="satz")) == ["mi kama"]


def test_asking_for_morphemes_where_there_are_none_is_said():
    document = read(sfm("tx mi kama\nps pro v"), unit="morphemes")
    assert document.source.options.unit is None
    assert "no line of morphemes" in said(document)


@pytest.mark.parametrize("heading", ["", "\\_sh v3.0  400  MDF 4.0\n"])
def test_a_lexicon_is_refused_by_name(heading):
    with pytest.raises(FileError, match=r"Toolbox lexicon.*Import the project's texts"):
        read(heading + sfm("lx kama\nps v\nge come\n\nlx nuka\nps n\nge dog"))


@pytest.mark.parametrize(
    "text",
    [
        "\\documentclass{article}\n\\begin{document}\n\\t is a tie.\n\\end{document}\n",
        "\\item Buy some milk\n\\item Sell the cow\n\\par\n",
        "\\ex\n\\begingl\n\\gla mi  kama //\n\\glb 1SG come //\n\\endgl\n\\xe\n",
        "\\id MRK\n\\c 1\n\\m So it began.\n\\v 1 A voice called out.\n",
        "In Toolbox, a line such as\n\\tx mi kama\nholds the text.\nThat is all.\n",
    ],
)
def test_other_backslashes_are_not_taken_for_markers(text):
    assert read(text).source.options.format == "text"
