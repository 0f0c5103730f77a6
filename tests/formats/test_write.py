import csv
import io
import re
from pathlib import Path
from xml.etree import ElementTree

import conllu
import nltk
import openpyxl
import pytest
from nltk.corpus.reader import ConllCorpusReader, TaggedCorpusReader
from udtools.validator import Validator

from hmmdesk.errors import FileError
from hmmdesk.formats import (
    FORMATS,
    losses,
    other_columns,
    output_name,
    target_format,
    write,
    write_many,
)
from tests.formats.samples import IN_PLACE, conllu_rows, read, retag, shown

TARGETS = [name for name, format in FORMATS.items() if format.exportable]
AWKWARD = ["=SUM(A1)", "-ing", "<s>", "&amp;", "007", '"', ",", "#", "a/b", "'-x", "_", "_x0041_"]
AWKWARD_TAGS = ["P+D", "$.", "PRP$", ",", None, "-LRB-", '"', "NN", "NN", "NN", "SYM", None]


def awkward():
    return read(" ".join(AWKWARD), format="text", tokenised=True, sentence_per_line=True)


def assert_valid(data, tmp_path):
    path = tmp_path / "out.conllu"
    path.write_bytes(data)
    report = io.StringIO()
    state = Validator(lang="ud", level=1, output=report).validate_files([str(path)])
    assert state.passed(), report.getvalue()


@pytest.mark.parametrize("to", TARGETS)
def test_awkward_words_and_tags_come_back(to):
    document = read(write(awkward(), AWKWARD_TAGS, to))
    assert (document.source.options.format, document.words) == (to, AWKWARD)
    assert document.tags == AWKWARD_TAGS


def test_a_new_conllu_file_is_valid(tmp_path):
    document = read("The cafe\u0301 is\nshut, I fear. Go!")
    data = write(document, ["DET", "NOUN", *[None] * (len(document.words) - 2)])
    assert_valid(data, tmp_path)
    first = conllu.parse(data.decode())[0]
    assert first.metadata["text"] == "The café is shut, I fear."
    assert (first[1]["upos"], first[3]["misc"]) == ("NOUN", {"SpaceAfter": "No"})
    assert "NFC" in " ".join(losses(document, document.tags, "conllu"))


@pytest.mark.parametrize(
    ("tags", "layer", "columns"),
    [
        (["NOUN", "VERB", None], None, ["NOUN _", "VERB _", "_ _"]),
        (["NN", "VB", "SYM"], "upos", ["_ NN", "_ VB", "_ SYM"]),
        (["NOUN", "VERB", "IDEO"], None, ["NOUN NOUN", "VERB VERB", "_ IDEO"]),
        (["NOUN", "VERB", "X"], "xpos", ["_ NOUN", "_ VERB", "_ X"]),
    ],
)
def test_tags_that_are_not_universal_go_to_xpos(tags, layer, columns):
    data = write(read("Geese honk loudly"), tags, layer=layer)
    assert [" ".join(row.split("\t")[3:5]) for row in data.decode().splitlines()[2:5]] == columns
    assert read(data).tags == tags


def test_nltk_reads_columns_and_tagged_text(tmp_path, monkeypatch):
    monkeypatch.setattr(nltk.data, "path", [str(tmp_path)])
    document = read("a/b/NN honks/VBZ\nGo/VB\n")
    (tmp_path / "inline").write_bytes(
        write(read(retag(document, {}, "jsonl")), document.tags, "inline")
    )
    (tmp_path / "columns").write_bytes(retag(document, {}, "columns"))
    expected = [[("a/b", "NN"), ("honks", "VBZ")], [("Go", "VB")]]
    assert list(TaggedCorpusReader(str(tmp_path), ["inline"]).tagged_sents()) == expected
    assert (
        list(ConllCorpusReader(str(tmp_path), ["columns"], ["words", "pos"]).tagged_sents())
        == expected
    )


def test_words_stay_text_in_a_workbook():
    sheet = openpyxl.load_workbook(io.BytesIO(write(awkward(), AWKWARD_TAGS, "xlsx"))).active
    assert [(cell.value, cell.data_type) for cell in sheet["B"][1:-1]] == [
        (w, "s") for w in AWKWARD[:-1]
    ]


def test_no_cell_of_a_new_csv_is_a_formula():
    rows = list(csv.reader(io.StringIO(write(awkward(), AWKWARD_TAGS, "csv").decode("utf-8-sig"))))
    assert [row[1] for row in rows[1:4]] == ["'=SUM(A1)", "'-ing", "<s>"]
    assert not any(cell.startswith(("=", "-", "+", "@")) for row in rows for cell in row)


def test_a_vertical_file_is_well_formed_xml():
    root = ElementTree.fromstring(write(awkward(), AWKWARD_TAGS, "vertical"))
    assert [line.split("\t")[0] for line in root[0].text.strip().split("\n")] == AWKWARD


@pytest.mark.parametrize("to", TARGETS)
def test_documents_of_every_format_join_into_one_file(to):
    documents = [read(text.encode("cp1252")) for text in IN_PLACE.values()]
    parts = [(document, ["X"] * len(document.words)) for document in documents]
    expected = [s for d, tags in parts for s in shown(read(write(d, tags, "jsonl")))]
    assert shown(read(write_many(parts, to))) == expected


@pytest.mark.parametrize(
    "format", ["conllu", "columns", "inline", "vertical", "csv", "tsv", "jsonl"]
)
def test_joined_files_of_one_format_keep_their_lines(format):
    text = IN_PLACE[format]
    one, two = (
        read(text.rstrip("\n").encode("cp1252")),
        read(text.replace("\n", "\r\n").encode("utf-16")),
    )
    data = write_many([(one, one.tags), (two, ["X", *two.tags[1:]])], format)
    joined = read(data)
    assert (joined.words, joined.tags) == (one.words * 2, [*one.tags, "X", *two.tags[1:]])
    assert joined.lengths.tolist() == one.lengths.tolist() * 2
    if format not in ("csv", "tsv"):
        assert data.decode().startswith(text.rstrip("\n"))


@pytest.mark.parametrize("to", ["csv", "tsv", "xlsx"])
def test_a_table_of_several_documents_names_each_and_takes_tags_in_place(to):
    one, two = read("Go/VB -ing/X\n", 'a, "b".txt'), read("Sit/VB\n", "=c.txt")
    joined = read(write_many([(one, one.tags), (two, [None])], to))
    assert (shown(joined), joined.notices) == (["Go/VB -ing/X", "Sit"], ())
    again = read(retag(joined, {0: None, 2: "=V"}))
    assert shown(again) == ["Go -ing/X", "Sit/=V"]
    others = other_columns(again)
    assert others.headings == ("sentence", "document")
    assert [others.cells(word)[1] for word in range(3)] == [one.name, one.name, two.name]
    assert other_columns(read(write(one, one.tags, to))).headings == ("sentence",)


def test_joined_tables_keep_their_columns_and_gain_the_document_once():
    one, two = (read(IN_PLACE["csv"], name) for name in ("a;1.csv", "b.csv"))
    data = write_many([(one, one.tags), (two, two.tags)], "csv")
    rows = ["1;Öl;NOUN", ';";";PUNCT', ";zäh;", '2;Gut;"ADJ"']
    assert data.decode("utf-8-sig").splitlines() == [
        "Sentence;Word;POS;document",
        *(f'{row};"a;1.csv"' for row in rows),
        "",
        *(f"{row};b.csv" for row in rows),
        "",
    ]
    joined = read(data, "both.csv")
    twice = write_many([(joined, joined.tags)] * 2, "csv")
    assert (twice.count(b"b.csv"), twice.count(b"both.csv")) == (8, 0)


def test_joined_conllu_is_valid_and_its_ids_are_unique(tmp_path):
    plus = read("# global.columns = ID FORM UPOS\n1\tGo\tVERB\n\n")
    documents = [read(IN_PLACE["conllu"]), read(IN_PLACE["conllu"]), read("Hi there."), plus]
    data = write_many([(document, document.tags) for document in documents], "conllu")
    assert_valid(data, tmp_path)
    assert len(set(re.findall(rb"sent_id = (.*)", data))) == 6
    assert data.count("2-3\tfließt's".encode()) == 2


def test_losses_are_said_beforehand():
    treebank = read(conllu_rows("1 10\u00a0000 NUM _ SpaceAfter=No", "2 . PUNCT", ""))
    assert losses(treebank, treebank.tags, "conllu") == []
    said = " ".join(losses(treebank, ["A/B", None], "inline"))
    assert all(loss in said for loss in ("lemmas", "Spacing", "_ for the space", "'A/B'"))
    with pytest.raises(FileError, match="'A/B'"):
        write(treebank, ["A/B", None], "inline")
    assert losses(read(IN_PLACE["columns"]), [], "jsonl") == []
    assert "other columns" in losses(read(IN_PLACE["tsv"]), [], "jsonl")[0]


@pytest.mark.parametrize(
    ("sources", "to", "path", "expected"),
    [
        (["columns"], "csv", "a.jsonl", "csv"),
        (["columns"], None, "a.JSONL", "jsonl"),
        (["columns"], None, "a.conllu", "conllu"),
        (["inline"], None, "a.txt", "inline"),
        (["columns"], None, "a.conll", "columns"),
        (["tei"], None, "a.xml", "tei"),
        (["tei", "tei"], None, None, "conllu"),
        (["csv", "csv"], None, None, "csv"),
        (["csv", "inline"], None, "a.txt", "conllu"),
    ],
)
def test_the_target_format(sources, to, path, expected):
    documents = [read(IN_PLACE[name], "in.conll") for name in sources]
    assert target_format(documents, to, path and Path(path)) == expected


def test_output_names():
    assert output_name(read(IN_PLACE["inline"], "a.b"), "inline") == "a.b"
    assert output_name(read(IN_PLACE["inline"], "a.b"), "csv") == "a.b.csv"
    assert output_name(read("Some text.", "a.1.txt"), "conllu") == "a.1.conllu"


@pytest.mark.parametrize("to", ["text", "tei", "pdf"])
def test_a_format_that_cannot_be_written_is_refused_with_the_choices(to):
    with pytest.raises(FileError, match="Choose from: conllu"):
        retag(read("Some text."), {}, to)
