import datetime
import io
import re

import openpyxl
import pytest
from openpyxl.chart import BarChart, Reference
from openpyxl.styles import Font

from hmmdesk.errors import FileError
from hmmdesk.formats import write
from hmmdesk.formats.xlsx import write as xlsx_writing
from tests.formats.samples import (
    lines_reported,
    read,
    retag,
    said,
    saved,
    shown,
    unzipped,
    workbook,
    zipped,
)

ROWS = [["Owl story"], [], ["Sentence", "Word", "POS", "Note"], [1, "Owls", "NOUN", "x"]]
ROWS += [[None, "hoot", None, "y"], [2, "Hush"]]
SHEET = "xl/worksheets/sheet1.xml"


def cells(data, sheet=0):
    book = openpyxl.load_workbook(io.BytesIO(data))
    return [list(row) for row in book.worksheets[sheet].iter_rows(values_only=True)]


def test_only_the_tag_cells_change():
    book = openpyxl.load_workbook(io.BytesIO(workbook(Text=ROWS)))
    book.active["C4"].font = Font(bold=True)
    chart = BarChart()
    chart.add_data(Reference(book.active, min_col=1, min_row=4, max_row=6))
    book.active.add_chart(chart)
    data = saved(book)
    document = read(data)
    assert shown(document) == ["Owls/NOUN hoot", "Hush"]

    patched = retag(document, {0: "=A1", 1: "<V&>", 2: "007"})
    expected = cells(data)
    expected[3][2], expected[4][2], expected[5][2] = "=A1", "<V&>", "007"
    assert cells(patched) == expected
    cell = openpyxl.load_workbook(io.BytesIO(patched)).active["C4"]
    assert (cell.data_type, cell.font.bold) == ("s", True)
    assert unzipped(patched) | {SHEET: b""} == unzipped(data) | {SHEET: b""}


def test_cells_that_excel_made_numbers():
    values = [12, 3.5, 0.5, 7, True, "=-ing", datetime.datetime(2024, 1, 2)]
    book = openpyxl.load_workbook(
        io.BytesIO(workbook(A=[["word", "pos"], *([v, 1] for v in values)]))
    )
    book.active["A4"].number_format = "0%"
    book.active["A5"].number_format = "000"
    document = read(saved(book))
    assert document.words == ["12", "3.5", "50%", "007", "TRUE", "-ing", "2024-01-02"]
    assert (set(document.tags), lines_reported(document)) == ({"1"}, [8])


def test_sheets_of_words_are_read_and_others_are_named():
    data = workbook(
        About=[["Recorded by the river in June"], ["Not for quoting at all"]],
        One=[["word", "pos"], ["Owls", "NOUN"], ["hoot", "VERB"]],
        Tags=[["NOUN", "a thing"], ["VERB", "a deed"], ["ADV", "a way"], ["ADJ", "a kind"]],
        Two=[["pos", "word"], ["INTJ", "Hush"]],
    )
    document = read(data)
    assert shown(document) == ["Owls/NOUN hoot/VERB", "Hush/INTJ"]
    assert "left out: 'About', 'Tags'" in said(document)
    assert cells(retag(document, {2: "X"}), 3) == [["pos", "word"], ["X", "Hush"]]


def test_a_sheet_without_tags_gains_a_column():
    data = retag(read(workbook(A=[["sentence", "word"], [1, "Owls"]])), {0: "NOUN"})
    assert cells(data) == [["sentence", "word", "POS"], [1, "Owls", "NOUN"]]


def with_formula(formula):
    parts = unzipped(workbook(A=[["word", "pos"], ["Owls", "=C9"]]))
    start, end = parts[SHEET].index(b'<c r="B2"'), parts[SHEET].rindex(b"</row>")
    cell = b'<c r="B2" t="str">%b<v>NOUN</v></c>' % formula
    parts[SHEET] = parts[SHEET][:start] + cell + parts[SHEET][end:]
    parts["xl/calcChain.xml"] = b'<calcChain><c r="B2" i="1"/></calcChain>'
    links = "xl/_rels/workbook.xml.rels"
    link = b'<Relationship Id="c" Type="x/calcChain" Target="calcChain.xml"/>'
    parts[links] = parts[links].replace(b"</Relationships>", link + b"</Relationships>")
    return read(zipped(parts))


def test_a_formula_gives_its_value_and_leaves_no_trace_when_replaced():
    document = with_formula(b"<f>C9</f>")
    assert document.tags == ["NOUN"]
    parts = unzipped(retag(document, {0: "X"}))
    assert not any("calcChain" in name or b"calcChain" in data for name, data in parts.items())


def test_a_formula_that_other_cells_share_is_not_overwritten():
    with pytest.raises(FileError, match="cell B2"):
        retag(with_formula(b'<f t="shared" ref="B2:B9" si="0">C9</f>'), {0: "X"})


def test_a_new_workbook_goes_on_in_another_sheet(monkeypatch):
    monkeypatch.setattr(xlsx_writing, "MAX_ROWS", 4)
    document = read("a/DT owl/NN\nit/PRP hoots/VBZ\n")
    data = retag(document, {}, "xlsx")
    assert cells(data, 1) == [["sentence", "word", "tag"], [2, "it", "PRP"], [2, "hoots", "VBZ"]]
    assert shown(read(data)) == shown(document)


def test_a_cut_off_workbook_is_refused():
    with pytest.raises(FileError, match="cut off"):
        read(workbook(A=ROWS)[:900])


@pytest.mark.parametrize("row", [["we", "PRP", "us"], ["we", None, "us"], ["we"]])
def test_a_sheet_in_many_pieces_is_read_and_patched_like_one_with_prefixed_elements(
    row, monkeypatch
):
    monkeypatch.setattr("hmmdesk.formats.xlsx.worksheet._PIECE", 200)
    rows = [["word", "pos", "gloss"], *([row, [7, *row[1:]], ["a&b", *row[1:]], []] * 9)]
    parts = unzipped(workbook(Words=rows))
    path = "xl/worksheets/sheet1.xml"
    prefixed = re.sub(rb"<(/?)(?=\w)", rb"<\1x:", parts[path]).replace(b"xmlns=", b"xmlns:x=")
    tags = [f"T{at}" if at % 4 else None for at in range(27)]
    for sheet in (parts[path], prefixed):
        document = read(zipped(parts | {path: sheet}))
        assert document.words == ["we", "7", "a&b"] * 9
        assert document.lengths.tolist() == [3] * 9
        patched = openpyxl.load_workbook(io.BytesIO(write(document, tags))).active
        found = [cells[1:] for cells in patched.iter_rows(2, values_only=True) if cells[0]]
        assert found == [(tag, (*row, None, None)[2]) for tag in tags]


@pytest.mark.parametrize("merged", ["B2:B3", "A3:B3"])
def test_a_tag_in_a_merged_cell_is_refused_by_name(merged):
    book = openpyxl.Workbook()
    for row in [["word", "pos"], ["big", "ADJ"], ["red"], ["boats", "NOUN"]]:
        book.active.append(row)
    book.active.merge_cells(merged)
    document = read(saved(book))
    with pytest.raises(FileError, match=f"'COL'.* B3 .*merged cells {merged}"):
        retag(document, {1: "COL"})
    assert read(retag(document, {2: "N"})).tags == ["ADJ", None, "N"]


@pytest.mark.parametrize("sheet", ["Song", "song", "2"])
def test_one_sheet_can_be_asked_for_and_takes_its_tags(sheet):
    rows = [["word", "pos"], ["Go", "VERB"]]
    data = workbook(Story=rows, Song=[rows[0], ["La", "X"]], Empty=[])
    document = read(data, sheet=sheet)
    assert (document.words, document.sheets, document.notices) == (["La"], ("Story", "Song"), ())
    assert read(retag(document, {0: "INTJ"})).tags == ["VERB", "INTJ"]
    with pytest.raises(FileError, match=r"no sheet 'Empty'.*'Story', 'Song'"):
        read(data, sheet="Empty")
