import re
from dataclasses import replace

import pytest

from hmmdesk.formats import losses, parse_layers, read_layer, write
from hmmdesk.formats.core.patching import Unwritable
from tests.formats.samples import read, retag, shown, stored
from tests.formats.toolbox.texts import STORY, WIDTHS, block, nltk_fields, sfm


def with_layers(document, names, *columns):
    layers = dict(zip(parse_layers(f"pos,{names}")[1:], columns, strict=True))
    return write(stored(document), document.tags, layers=layers).decode()


def test_only_the_cells_differ_while_they_fit():
    written = retag(read(STORY), {1: "verb.tr", 2: None, 8: "v"}).decode()
    assert written == STORY.replace("v       -sfx", "verb.tr *** ").replace("pro ***", "pro v")


@pytest.mark.parametrize("width", [*WIDTHS.values(), None], ids=[*WIDTHS, "tabs"])
def test_a_block_that_no_longer_fits_is_aligned_again_in_the_files_measure(width):
    def text(tag):
        plain = [("kamaka", [("kama", "sí", tag), ("-ka", "PST", "sfx")]), ("a", [("a", "b", "c")])]
        telling = [("ŋɔ̃", [("ŋɔ̃", "go", "v")]), ("mi", [("mi", "1SG", "pro")])]
        return f"\\ref 1\n{block(plain, width)}\n\\ref 2\n{block(telling, width)}"

    assert retag(read(text("v")), {0: "vɛ̃rb intr"}).decode() == text("vɛ̃rb intr")


def test_bytes_are_those_of_the_files_encoding():
    def data(tag):
        words = [("犬", [("犬", "dog", tag)]), ("が", [("が", "NOM", "p")])]
        return block(words, lambda text: len(text.encode("cp932"))).encode("cp932")

    assert retag(read(data("n"), encoding="cp932"), {0: "名詞"}) == data("名詞")


def test_a_byte_that_the_encoding_lacks_stays_in_a_block_that_is_aligned_again():
    document = read(b"\\tx \xe9\x81 ko\n\\ps n  v\n", encoding="cp1252")
    assert retag(document, {0: "noun"}) == b"\\tx \xe9\x81   ko\n\\ps noun v\n"


@pytest.mark.parametrize(
    ("before", "changes", "after"),
    [
        ("tx mi tala sun\nps pro v n", {1: "verb.tr"}, "tx mi tala sun\nps pro verb.tr n"),
        ("tx mi tala sun\nps pro v n", {1: "v tr"}, "tx mi  tala sun\nps pro v tr n"),
        ("tx a  bi   ka lo\nps n  -mrphv  p", {1: "x"}, "tx a  bi   ka lo\nps n  x    v  p"),
        ("tx a  bi   ka lo\nps n  -mrphv  p", {2: "x"}, "tx a bi    ka lo\nps n -mrph x  p"),
        ("tx mi  tala sun\nps pro      n", {1: "v"}, "tx mi  tala sun\nps pro v    n"),
        ("text a b\nps   n v\ntext a  b\nps   nn v", {0: "nn"}, "text a  b\nps   nn v\n" * 2),
        ("tx mi kama\nft I came", {1: "v"}, "tx mi  kama\nps *** v\nft I came"),
        ("tx mii kama\nps\nft I came", {0: "n"}, "tx mii kama\nps n   ***\nft I came"),
        ("tx@A mi\tkama", {0: "pro", 1: "v"}, "tx@A mi\tkama\nps@A pro\tv"),
        ("tx mi kama\nge 1SG come", {0: "pro"}, "tx mi kama\nge 1SG come\nps pro ***"),
    ],
    ids=[
        *("single spaces", "a space in a tag", "a cell that touches", "a cell that is touched"),
        *("a blank", "padded markers", "no line", "an empty line", "tabs", "no line, no padding"),
    ],
)
def test_a_line_keeps_its_style(before, changes, after):
    assert retag(read(sfm(before)), changes).decode() == sfm(after)


def test_a_missing_line_goes_where_the_other_blocks_have_it_with_the_files_line_ends():
    done = "\\ref 1\r\n\\tx miko\r\n\\mb mi  -ko\r\n\\ps pro -x\r\n\\ge 1SG -PL\r\n\r\n\\ref 2\r\n"
    text = done + "\\tx wamea\r\n\\mb wa - mea \r\n\\ge up - go"
    written = retag(read(text), {2: "p", 3: "v"}).decode()
    assert written == text.replace("mea \r\n", "mea \r\n\\ps p  - v\r\n")


def test_tags_on_words_get_a_line_of_their_own_and_are_then_what_is_read():
    first = retag(read(STORY, unit="words"), {1: "VERB", 4: "PRONOUN"})
    assert shown(read(first)) == ["nuka talami/VERB weko sulan", "mi/PRONOUN kama"]
    assert shown(read(first, unit="morphemes")) == shown(read(STORY))
    assert nltk_fields(first)[7:9] == [
        ("wps", "***  VERB         ***"),
        nltk_fields(STORY.encode())[7],
    ]
    assert shown(read(retag(read(first), {3: "NOUN"})))[0] == "nuka talami/VERB weko sulan/NOUN"


def test_layers_are_written_in_one_pass_and_new_ones_become_lines():
    document = read(sfm("tx mi  kama\nps pro v\n\nft I came"))
    written = with_layers(document, "lemma,gloss", ["mi", "kam"], ["I myself", None])
    assert written == sfm(
        "tx mi       kama\nge I myself ***\nps pro      v\nlemma mi       kam\n\nft I came"
    )
    again = with_layers(read(written), "ge=gloss,lemma", ["I", "come"], ["mi", "kam"])
    assert read_layer(read(again), "gloss") == ["I", "come"]


def test_the_morphemes_of_a_word_are_only_read():
    with pytest.raises(Unwritable, match="no place for the layer 'morphemes'"):
        with_layers(read(STORY, unit="words"), "morphemes", ["x"] * 6)


@pytest.mark.parametrize("tag", ["***", "a  b", "\\ge", "a\tb", "ŋ"])
def test_a_tag_that_toolbox_cannot_hold_is_refused_by_name(tag):
    with pytest.raises(Unwritable, match=re.escape(f"the tag '{tag}'")):
        retag(read(STORY, encoding="cp1252"), {0: tag})


def test_a_block_that_cannot_be_aligned_is_kept_and_its_tags_are_named_beforehand():
    text = sfm("ref 1\ntx a ta sun\nps pro v\nref 2\ntx yu\nps pro")
    document, tags = stored(read(text)), [None, "verb", None, "n"]
    (warning,) = losses(document, tags, "toolbox")
    assert "1 change is left out" in warning and "'ta' as verb (line 2)" in warning
    assert write(document, tags).decode() == text.replace("yu\n\\ps pro", "yu\n\\ps n")


def test_a_broken_gloss_line_is_kept_and_does_not_hold_the_tags_up():
    text = sfm("tx a ta sun\nge myself see\nps p v  n")
    assert retag(read(text), {0: "pro"}).decode() == sfm(
        "tx a   ta sun\nge myself see\nps pro v  n"
    )


def test_a_source_whose_words_are_not_where_they_were_is_refused():
    document = read(STORY)
    with pytest.raises(Unwritable, match="no longer found"):
        retag(replace(document, words=["cat", *document.words[1:]]), {1: "x"})
