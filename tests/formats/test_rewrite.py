"""Text edits in the formats other than CoNLL-U."""

import io
import json

import openpyxl
import pytest
from openpyxl.worksheet.datavalidation import DataValidation

from hmmdesk.errors import FileError
from hmmdesk.formats import losses, rewrite_source, target_format, write, write_many
from hmmdesk.progress import Cancelled
from tests.formats.samples import FLEXTEXT, WEBANNO, read, saved, shown, unzipped, workbook
from tests.formats.text_edits import TextEdits

COLUMNS = "We PRP O\nsaw VBD O\nNewYork NNP B-LOC\n\nGo VB O\nnow RB O\n\n"
VERTICAL = (
    '<p>\n<s n="1">\nWe\tPRP\n<hi>\nall\tDT\ngo\tVB\n</hi>\n<g/>\n.\t.\n</s>\n'
    '<s n="2">\nNow\tRB\n</s>\n</p>\n'
    '<p>\n<s n="3">\nYes\tUH\n</s>\n<s type="q">\nNo\tUH\n</s>\n</p>\n'
)
TEI = (
    '<TEI><p><s n="1"><w xml:id="a" pos="N" lemma="new">New</w> <w xml:id="b" pos="N" '
    'lemma="york">York</w> <w pos="V">w<hi>a</hi>its</w></s>\n<s n="2"><w pos="R">Now</w></s></p>'
    '<p><s><w xml:id="c" pos="V">Go</w> <w xml:id="d" pos="R">on</w></s></p>'
    '<ptr target="#d"/></TEI>'
)
SHEET = [["sentence", "word", "pos"], [1, "We", "PRP"], [1, "cannot", "MD"], [2, "Go", "VB"]]


def text(content, **options):
    return TextEdits(read(content, **options))


def records(*objects):
    return text("".join(json.dumps(fields) + "\n" for fields in objects))


def test_a_name_stays_one_chunk_when_it_is_split():
    written = text(COLUMNS).split(2, "New", "York").written()
    assert written == COLUMNS.replace("NewYork NNP B-LOC", "New NNP B-LOC\nYork _ I-LOC")


def test_a_label_that_is_given_once_is_given_once_to_a_new_sentence():
    source = "Sentence #,Word,POS\nS 1,We,PRP\n,go,VB\n,now,RB\nS 2,Yes,UH\n,sir,NN\n"
    assert text(source).break_before(2).join_at(3).written() == (
        "Sentence #,Word,POS\nS 1,We,PRP\n,go,VB\nS 2,now,RB\n,Yes,UH\n,sir,NN\n"
    )
    assert text(source).break_before(2).written() == source.replace(",now", "S 1-2,now")


def test_a_numbered_sentence_gets_a_number_that_is_free_and_the_same_speaker():
    source = "sentence,speaker,word,pos\r\n1,Ana,We,PRP\r\n1,Ana,go,VB\r\n2,Bo,Yes,UH"
    written = text(source).split(1, "g", ",o").break_before(2).written()
    assert written == source.replace("1,Ana,go,VB", '1,Ana,g,VB\r\n3,Ana,",o",')


def test_merged_words_keep_both_glosses():
    source = "word,pos,gloss\nmok,N,boat\nu,SFX,PL\nsela,V,sink\n"
    assert text(source).merge(0).written() == source.replace(
        "mok,N,boat\nu,SFX,PL", "moku,N,boat-PL"
    )


def test_the_text_comment_above_a_table_of_words_stays_true():
    source = "# sent_id = a\n# text = We go.\nWe\tPRP\ngo\tVB\n.\t.\n\nNow\tRB\n"
    assert text(source).respell(1, "ran").break_before(1).written() == (
        "# sent_id = a\n# text = We\nWe\tPRP\n\n"
        "# sent_id = a-2\n# text = ran.\nran\tVB\n.\t.\n\nNow\tRB\n"
    )


def test_our_own_csv_guards_a_new_word_that_looks_like_a_formula():
    own = write(read(COLUMNS), read(COLUMNS).tags, "csv")
    assert "\r\n1,'-ing," in text(own).split(1, "see", "-ing").written()


def test_a_vertical_file_gets_sentence_elements_and_glue():
    written = text(VERTICAL).break_before(3).split(0, "W", "e").written()
    assert written == VERTICAL.replace("We\tPRP", "W\tPRP\n<g/>\ne\t_").replace(
        "</hi>\n", '</hi>\n</s>\n<s n="4">\n'
    )
    assert text(VERTICAL).join_at(4).written() == VERTICAL.replace('</s>\n<s n="2">\n', "")


def test_inline_text_keeps_its_escapes_brackets_and_indents():
    assert text("\t1\\/2/CD of/IN it/PRP\n\tGo/VB\n").respell(1, "a/b").break_before(
        2
    ).written() == ("\t1\\/2/CD a\\/b/IN\n\tit/PRP\n\tGo/VB\n")
    names = "[中央/n  电台/n]nt  说/v\n好/a  的/u\n"
    assert text(names).split(1, "电", "台").written() == names.replace("电台/n", "电/n  台/")


def test_json_keeps_its_parallel_lists_and_its_text():
    first = {"id": "x", "text": "Go al sea!", "tokens": ["Go", "al", "sea", "!"]}
    first |= {"spaces": [True, True, False, False], "lemmas": ["go", "al", "sea", "!"], "by": "me"}
    written = records(first).split(1, "a", "el").break_before(3).written()
    assert list(map(json.loads, written.splitlines())) == [
        {"id": "x", "text": "Go al", "tokens": ["Go", "a", "el"]}
        | {"spaces": [True, False, True], "lemmas": ["go", "a", None], "by": "me"},
        {"id": "x-2", "text": "sea!", "tokens": ["sea", "!"]}
        | {"spaces": [False, False], "lemmas": ["sea", "!"], "by": "me"},
    ]


def test_tei_words_are_merged_split_and_respelt():
    merged = '<w xml:id="a" pos="N" lemma="new york">New York</w> <w pos="V">w'
    assert merged in text(TEI).merge(0, " ").written()
    parts = '<w xml:id="c" pos="V">G</w><w xml:id="c-2">&lt;</w> <w'
    assert parts in text(TEI).split(4, "G", "<").written()
    assert text(TEI).join_at(3).written() == TEI.replace('</s>\n<s n="2">', " ")
    assert 'York</w></s> <s n="3"><w pos="V">' in text(TEI).break_before(2).written()


def test_tei_spacing_follows_the_files_habit():
    joined = '<s><w>cannot</w>\n<pc join="left">.</pc></s>'
    assert '<w join="right">can</w><w>not</w>' in text(joined).split(0, "can", "not").written()
    bnc = '<s><w c5="VM0">cannot </w><w c5="VVI">go</w></s>'
    assert ">can</w><w>not </w>" in text(bnc).split(0, "can", "not").written()


def test_a_word_in_an_attribute_is_respelt_there_whatever_the_encoding():
    source = "<?xml version='1.0' encoding='iso-8859-1'?><s><w form='Öl' pos='N'/></s>"
    rewritten = text(source.encode("latin-1")).respell(0, "Ω").rewritten
    assert rewritten.source.data == source.replace("Öl", "&#937;").encode()


def test_flex_respells_the_word_and_the_baseline():
    assert text(FLEXTEXT).respell(0, "Maku").written() == FLEXTEXT.replace("Moku", "Maku")
    again = read(text(FLEXTEXT).split(1, "se", "la").written())
    assert shown(again) == ["Moku/n se la ."]


def sheet_with(change):
    book = openpyxl.load_workbook(io.BytesIO(workbook(Words=SHEET, Notes=[["About this"]])))
    change(book)
    return text(saved(book))


def test_a_workbook_keeps_its_styles_lists_and_other_sheets():
    def decorate(book):
        book["Words"]["B3"].font = openpyxl.styles.Font(bold=True)
        book["Words"].add_data_validation(DataValidation("list", '"MD,VB"', sqref="C2:C4"))

    edited = sheet_with(decorate).split(1, "can", "not")
    data = write(edited.rewritten, ["PRP", "MD", "RB", "VB"])
    sheet = openpyxl.load_workbook(io.BytesIO(data))["Words"]
    assert [*sheet.values][2:] == [(1, "can", "MD"), (1, "not", "RB"), (2, "Go", "VB")]
    assert sheet["B4"].font.bold
    assert str(sheet.data_validations.dataValidation[0].sqref) == "C2:C5"
    before, after = unzipped(edited.document.source.data), unzipped(data)
    assert [name for name in before if before[name] != after[name]] == ["xl/worksheets/sheet1.xml"]


def test_rows_that_move_on_one_sheet_leave_the_next_alone():
    edited = text(workbook(A=SHEET, B=SHEET)).merge(0).split(3, "can", "not")
    tags = ["A", "B", "C", "D", "E", "F"]
    assert shown(read(write(edited.rewritten, tags))) == [
        "Wecannot/A",
        "Go/B",
        "We/C can/D not/E",
        "Go/F",
    ]


@pytest.mark.parametrize("parts", [("can", "not"), ("c", "an", "no", "t")])
def test_rows_move_whether_or_not_their_numbers_get_longer(parts, monkeypatch):
    monkeypatch.setattr("hmmdesk.formats.xlsx.worksheet._PIECE", 300)
    rows = [[number, f"w{number}", "NN"] for number in range(3, 120)]
    rewritten = text(workbook(A=SHEET + rows)).split(1, *parts).rewritten
    sheet = openpyxl.load_workbook(io.BytesIO(rewritten.source.data)).active
    assert [[*row] for row in sheet.values][3 + len(parts) :] == rows


def with_formula(book):
    book["Notes"]["B1"] = "=COUNTA(Words!B2:B4)"


def test_a_workbook_with_formulas_takes_a_respelling():
    rewritten = sheet_with(with_formula).respell(0, "I").rewritten
    assert rewritten.obstacle is None
    assert read(rewritten.source.data).words == ["I", "cannot", "Go"]


OBSTACLES = [
    (text(COLUMNS).merge(0, " "), "Spaces separate"),
    (text(COLUMNS).respell(0, "-DOCSTART-"), "would not be read back"),
    (text("We\tPRP\ngo\tVB\n\nNow\tRB\n").respell(1, "# a = b"), "would not be read back"),
    (text(COLUMNS.replace("Go", "-DOCSTART- -X- O\n\nGo")).join_at(3), "lose the file's '-DOC"),
    (text("We PRP\ngo VB\n. .\n" * 3).join_at(3), "does not mark its sentences"),
    (text(",word,pos\n7,We,PRP\n8,go,VB\n9,on,RB\n").merge(0), "numbers in column 1"),
    (text("word,pos,head\nWe,PRP,1\ngo,VB,1\n").merge(0), "numbers in column head"),
    (text("sentence,speaker,word,pos\n1,A,We,PRP\n2,B,go,VB\n").join_at(1), "different speakers"),
    (text(VERTICAL).break_before(2), "inside the file's '<hi>'"),
    (text(VERTICAL).merge(0), "lose the file's '<hi>'"),
    (text(VERTICAL).join_at(5), "lose the file's '</p> <p>'"),
    (text(VERTICAL).join_at(6), """lose the file's '<s type="q">'"""),
    (text("We/PRP go/VB\nNow/RB\n").merge(0, " "), "Spaces separate"),
    (text("We/PRP go/VB\nNow/RB\n").respell(0, "a\\/b"), "would not be read back"),
    (records({"tokens": ["a", "b", "c"], "spans": [[0, 1]]}).merge(0), "field 'spans'"),
    (records({"tokens": ["a"], "by": "A"}, {"tokens": ["b"], "by": "B"}).join_at(1), "field 'by'"),
    (records({"tokens": ["de", "el"], "text": "del"}).break_before(1), "field 'text'"),
    (sheet_with(with_formula).merge(0), "workbook with formulas"),
    (sheet_with(lambda book: book["Words"].merge_cells("A2:A3")).merge(0), "merged cells"),
    (text(workbook(A=SHEET, B=SHEET)).join_at(3), "different sheets"),
]


@pytest.mark.parametrize(("edited", "cause"), OBSTACLES, ids=[cause for _, cause in OBSTACLES])
def test_with_an_obstacle_an_exportable_format_is_written_anew(edited, cause):
    assert cause in edited.obstacle
    rewritten = edited.rewritten
    own, tags = target_format([rewritten]), ["NN"] * len(edited.words)
    assert losses(rewritten, tags, own)[0] == f"{edited.obstacle} So sample is written anew."
    plain = read(write(rewritten, tags, "conllu"))
    assert (plain.words, plain.lengths.tolist()) == (edited.words, rewritten.lengths.tolist())
    assert write(rewritten, tags) == write(plain, tags, own)
    assert write_many([(rewritten, tags)] * 2, own) == write_many([(plain, tags)] * 2, own)


@pytest.mark.parametrize(
    ("edited", "cause"),
    [
        (text(TEI).respell(2, "waited"), "has markup inside it"),
        (text(TEI).join_at(4), "lose the file's '</p><p>'"),
        (text(TEI).merge(4), "refer to 'd'"),
        (text('<s><w head="2">a</w><w head="0">b</w></s>').merge(0), "attribute 'head'"),
        (text(FLEXTEXT).split(0, "Mok", "u"), "analysis of 'Moku'"),
        (text(FLEXTEXT).break_before(1), "phrases must stay whole"),
    ],
)
def test_with_an_obstacle_a_format_that_is_only_patched_is_refused(edited, cause):
    rewritten = edited.rewritten
    assert cause in edited.obstacle
    assert cause in losses(rewritten, rewritten.tags, rewritten.source.options.format)[0]
    with pytest.raises(FileError, match=cause):
        write(rewritten, rewritten.tags)
    assert read(write(rewritten, rewritten.tags, "csv")).words == edited.words


@pytest.mark.parametrize("source", ["We cannot go. It rains.", WEBANNO])
def test_a_format_that_is_never_written_back_takes_any_text_edit(source):
    edited = text(source).split(1, "can", "not").break_before(1)
    assert edited.obstacle is None
    again = read(edited.written())
    assert (again.words, again.space_after.tolist()) == (edited.words, edited.spaces)


def test_stray_bytes_in_a_changed_sentence_are_kept_in_utf8():
    source = "Süß JJ\nzäh JJ\nÖl NN\n".encode() + b"a\xffb NN\n"
    rewritten = text(source).respell(0, "Sehr").rewritten
    assert rewritten.source.data == source.replace("Süß".encode(), b"Sehr")


def test_rewriting_can_be_cancelled():
    def cancel(share):
        raise Cancelled

    edited = text(COLUMNS).merge(0)
    with pytest.raises(Cancelled):
        rewrite_source(edited.document, edited.edited_text, cancel)
