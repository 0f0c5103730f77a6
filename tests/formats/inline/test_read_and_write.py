import pytest

from hmmdesk.errors import FileError
from tests.formats.samples import lines_reported, read, retag, shown


def pairs(text):
    document = read(text)
    assert document.source.options.format == "inline"
    return list(zip(document.words, document.tags, strict=True))


@pytest.mark.parametrize("mark", "/_|#")
def test_separators(mark):
    text = "\tHerons/NNS  wait/VBP ./.\r\n\r\nIts/PRP$ fish/NN\r\n".replace("/", mark)
    document = read(text)
    assert shown(document) == ["Herons/NNS wait/VBP ./.", "Its/PRP$ fish/NN"]
    assert retag(document, {1: "P+D", 2: None}).decode() == text.replace("VBP", "P+D").replace(
        f".{mark}.", f".{mark}"
    )


def test_the_separator_inside_words():
    assert pairs("and/or/CC 1\\/2/CD //SYM A/B/NN a/DT b/NN") == [
        *[("and/or", "CC"), ("1/2", "CD"), ("/", "SYM"), ("A/B", "NN"), ("a", "DT"), ("b", "NN")]
    ]
    assert pairs("Cape_Town_NNP is_VBZ Oslo_NNP")[0] == ("Cape_Town", "NNP")


def test_the_separator_inside_tags():
    assert pairs("herons_N_PL wait_V_PRS by_P sea_bed_N_PL") == [
        *[("herons", "N_PL"), ("wait", "V_PRS"), ("by", "P"), ("sea_bed", "N_PL")]
    ]


def test_a_tag_that_would_be_taken_for_part_of_its_word_is_refused():
    compound = read("herons_N_PL wait_V_PRS by_P")
    assert retag(compound, {2: "N_SG"}).endswith(b"by_N_SG")
    with pytest.raises(FileError, match="'left/NN'"):
        retag(read("a/DT b/NN c/NN"), {0: "left/NN"})


def test_empty_and_missing_tags_can_be_filled():
    document = read("The/DT grey/ heron waits/VBZ by/IN a/DT pond/NN\n")
    assert document.tags[:4] == ["DT", None, None, "VBZ"]
    assert lines_reported(document) == [1]
    assert retag(document, {1: "JJ", 2: "NN"}).startswith(b"The/DT grey/JJ heron/NN waits")


def test_penn_brackets_and_rules_are_not_words():
    text = "=========\n\n[ The/DT heron/NN ]\nwaits/VBZ \n\n[ here/RB ]\n./. \n"
    text += "[ It/PRP ]\n=========\n[/( Go/VB\n"
    assert shown(read(text)) == ["The/DT heron/NN waits/VBZ here/RB ./.", "It/PRP", "[/( Go/VB"]


def test_numbered_lines_with_backslashes():
    text = "h01\ta\\DT_IND heron\\N_NN waits\\V_VM\nh02\tit\\PR_PRP flies\\V_VM\n"
    assert shown(read(text)) == ["a/DT_IND heron/N_NN waits/V_VM", "it/PR_PRP flies/V_VM"]


def test_bars_between_word_tag_and_name_class():
    assert pairs("A|DT|O heron|NN|O waits|VBZ|O") == [
        ("A", "DT"),
        ("heron", "NN"),
        ("waits", "VBZ"),
    ]


@pytest.mark.parametrize("end", ["EOS/eos", "EOS", "<EOS>"])
def test_end_markers_outrank_line_breaks(end):
    text = f"a/det heron/n\nwaits/v {end} it/pro\nflies/v {end}\n"
    assert shown(read(text)) == ["a/det heron/n waits/v", "it/pro flies/v"]


def test_sentence_elements_in_markup_that_is_not_xml():
    text = "<corpus>\n<Sentence id=1>\na_DT\nheron_NN\n</Sentence>\n<s>go_VB <b>_SYM</s>\n"
    assert shown(read(text)) == ["a/DT heron/NN", "go/VB <b>/SYM"]


def test_line_labels_and_bracketed_names():
    text = "20240101-01-001-001/m  [河流/n  学会/n]nt  开会/v  。/w  好/a\n"
    document = read(text)
    assert shown(document) == ["河流/n 学会/n 开会/v 。/w", "好/a"]
    assert retag(document, {1: "vn"}).decode() == text.replace("n]", "vn]")


def test_a_word_a_line():
    text = "a_DT\nsea bed_NN\n._.\nIt_PRP\nsinks_VBZ\n._.\n"
    assert shown(read(text)) == ["a/DT sea bed/NN ./.", "It/PRP sinks/VBZ ./."]


def test_lines_wrapped_at_a_margin_are_not_sentences():
    tokens = ["The/DT", "heron/NN", "waits/VBZ", "here/RB", "./."] * 8
    text = "\n".join(" ".join(tokens[at : at + 8]) for at in range(0, 40, 8))
    assert read(text).lengths.tolist() == [5] * 8


@pytest.mark.parametrize("layout", ["{0}/{1}/{2}", "{0}/{2}/{1}"])
def test_a_lemma_on_each_word(layout):
    rows = [("Herons", "NNS", "heron"), ("waited", "VBD", "wait"), ("here", "RB", "here")]
    text = " ".join(layout.format(*row) for row in rows)
    assert shown(read(text)) == ["Herons/NNS waited/VBD here/RB"]
    assert retag(read(text), {1: "X"}).decode() == text.replace("VBD", "X")


@pytest.mark.parametrize("line_end", ["\n", "\r", "\r\n"])
@pytest.mark.parametrize(
    "text",
    [
        "# id = 1\nBees/NNS hum/VBP\n# id = 2\nGo/VB away/RB\n",
        "======\n[ Bees/NNS ]\nhum/VBP\n======\nGo/VB away/RB\n",
    ],
)
def test_comments_and_rules_are_no_words_with_any_line_ends(text, line_end):
    document = read(text.replace("\n", line_end), format="inline")
    assert shown(document) == ["Bees/NNS hum/VBP", "Go/VB away/RB"]
