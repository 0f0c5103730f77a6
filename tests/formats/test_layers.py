"""Lemmas, features, glosses and second tags: naming them, reading them and writing them back."""

import json

import pytest

from hmmdesk.errors import FileError
from hmmdesk.formats import (
    Layer,
    LayerKind,
    TaggedDocument,
    losses,
    parse_columns,
    parse_layers,
    read_layer,
    read_layers,
    write,
    write_many,
)
from tests.formats.samples import read, stored

XPOS, FEATS, LEMMA, GLOSS = parse_layers("xpos,feats,lemma,misc:Gloss")
TREEBANK = (
    "# text = Dogs bark_\n"
    "1\tDogs\tdog\tNOUN\tNNS\tNumber=Plur|Case=Nom\t2\tnsubj\t_\tGloss=chien\n"
    "2-3\tbark_\t_\t_\t_\t_\t_\t_\t_\t_\n"
    "2\tbark\tbark\tVERB\tVBP\t_\t0\troot\t_\tSpaceAfter=No\n"
    "3\t_\t_\tSYM\tNFP\t_\t2\tpunct\t_\t_\n\n"
    "1\tGo\t_\t_\t_\t_\t0\troot\t_\t_\n\n"
)


def written(content, layers, to=None, **options):
    document = stored(read(content, **options))
    return write(document, document.tags, to, layers=layers).decode("utf-8-sig")


def test_the_kind_follows_the_name_or_is_said():
    assert [(layer.name, layer.kind) for layer in parse_layers("msd, 4=features,hw,gls:fr,5")] == [
        ("msd", "tag"),
        ("4", "features"),
        ("hw", "lemma"),
        ("gls:fr", "gloss"),
        ("5", "tag"),
    ]
    assert parse_columns("xpos, misc:Gloss") == ("xpos", "misc:Gloss")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("upos,lemma,LEMMA", "'LEMMA' is given twice"),
        ("upos,4=stem", "'stem' is no kind of layer"),
        ("lemma,upos", "the first layer must hold tags"),
        ("upos,,lemma", "name is missing"),
    ],
)
def test_a_wrong_list_of_layers_is_explained(text, cause):
    with pytest.raises(ValueError, match=cause):
        parse_layers(text)


def test_an_empty_cell_is_no_value_only_in_a_sentence_that_has_values():
    document = stored(read(TREEBANK))
    assert read_layer(document, "lemma") == ["dog", "bark", "", None]
    assert read_layer(document, "6") == ["Number=Plur|Case=Nom", "", "", None]
    assert read_layer(document, "misc:Gloss") == ["chien", "", "", None]
    assert read_layer(document, "upos") == document.tags
    assert set(read_layers(document)) == {XPOS, FEATS, LEMMA, GLOSS}


def test_a_missing_column_is_refused_with_those_that_there_are():
    document = read(TREEBANK)
    with pytest.raises(FileError, match=r"no column 'stem'.*lemma, upos.*misc:Gloss"):
        read_layer(document, "stem")
    assert read_layer(document, "stem", required=False) == [None] * 4


def test_only_the_changed_cells_of_a_treebank_differ():
    layers = {
        LEMMA: ["Dog", "bark", "_", "go on"],
        FEATS: ["Case=Nom|Number=Plur", "Mood=Ind", "", None],
        GLOSS: ["", "aboyer", None, "va"],
    }
    assert written(TREEBANK, layers) == (
        TREEBANK.replace("\tdog\t", "\tDog\t")
        .replace("Gloss=chien", "_")
        .replace("VBP\t_", "VBP\tMood=Ind")
        .replace("SpaceAfter", "Gloss=aboyer|SpaceAfter")
        .replace("Go\t_\t_\t_\t_\t0\troot\t_\t_", "Go\tgo on\t_\t_\t_\t0\troot\t_\tGloss=va")
    )


def test_json_lines_gain_layers_only_when_they_are_passed():
    assert "layers" not in written(TREEBANK, {}, "jsonl")
    lines = written(TREEBANK, {LEMMA: ["dog", None, "", None]}, "jsonl")
    assert json.loads(lines.splitlines()[0])["layers"] == {"lemma": ["dog", None, ""]}
    assert read_layers(read(lines)) == {LEMMA: ["dog", None, "", None]}


def test_json_takes_a_layer_into_its_own_list_or_else_under_layers():
    line = '{"tokens": ["a", "b"], "lemmas": ["a", "_"], "tags": ["X", "Y"]}\n'
    assert written(line, {LEMMA: ["ä", ""], FEATS: [None, ""]}) == (
        '{"tokens": ["a", "b"], "lemmas": ["ä", "_"], "tags": ["X", "Y"], '
        '"layers": {"feats": [null, ""]}}\n'
    )


def test_a_tagged_document_still_unpacks_as_a_pair():
    document = read(TREEBANK)
    part = TaggedDocument(document, document.tags)
    assert tuple(part) == (document, document.tags)
    assert write_many([part], "conllu") == write_many([tuple(part)], "conllu") == TREEBANK.encode()


@pytest.mark.parametrize(
    ("to", "layer", "value"),
    [
        ("conllu", GLOSS, "a|b"),
        ("conllu", FEATS, "a b"),
        ("conllu", Layer("xpos", LayerKind.TAG), "_"),
        ("inline", LEMMA, "go on"),
        ("inline", LEMMA, "a/b"),
        ("csv", LEMMA, "a\nb"),
    ],
)
def test_a_value_that_does_not_fit_is_announced_and_refused_by_name(to, layer, value):
    document, layers = read(TREEBANK), {layer: [None, value, None, None]}
    said = " ".join(losses(document, document.tags, to, layers=layers))
    assert f"cannot hold the value '{value}' of the layer '{layer.name}'" in said
    with pytest.raises(FileError) as refused:
        write(document, document.tags, to, layers=layers)
    assert f"'{value}' of the layer '{layer.name}'" in refused.value.cause
