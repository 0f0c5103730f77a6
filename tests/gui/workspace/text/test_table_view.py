"""One word a row: its columns, and what keys do in them."""

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QFontMetrics
from PySide6.QtTest import QTest

from tests.corpora import incoming, make_project

LONG_WORD, GLOSS = "Donaudampfschiffe", "Gloss=steamers.of.the.Danube"
TREEBANK = "".join(
    f"{number}\t{form}\t{form.lower()}\t{tag}\t_\t_\t{number - 1}\tdep\t_\t{GLOSS}\n"
    for number, (form, tag) in enumerate(
        [(LONG_WORD, "NOUN"), ("sind", "AUX"), ("gern", "ADV"), ("Sieger", "NOUN")], 1
    )
)
STATE, NOTE = 2, 3


@pytest.fixture
def reader(launch, tmp_path):
    person = launch(make_project(tmp_path / "t.hmmdesk", incoming(TREEBANK + "\n", "t.conllu")))
    person.press("Ctrl+Home", "Ctrl+B", "F9")
    person.rest()
    person.until(lambda: person.workspace.area.table.isColumnHidden(NOTE) and fits(person, "MISC"))
    return person


def column(person, heading):
    model = person.workspace.model
    headings = [model.headerData(n, Qt.Orientation.Horizontal) for n in range(model.columnCount())]
    return headings.index(heading)


def fits(person, heading):
    table, at = person.workspace.area.table, column(person, heading)
    metrics = QFontMetrics(table.font() if at else table.word_font)
    return table.columnWidth(at) > metrics.horizontalAdvance(table.cell_text(0, at)) + 12 > 12


def click(person, row, heading):
    table = person.workspace.area.table
    cell = table.visualRect(table.model().index(row, column(person, heading)))
    QTest.mouseClick(table.viewport(), Qt.MouseButton.LeftButton, pos=cell.center())
    person.wait()


@pytest.mark.parametrize("heading", ["LEMMA", "State"])
def test_keys_in_another_column_change_neither_the_word_nor_its_tag(reader, heading):
    before, area = reader.state, reader.workspace.area
    click(reader, 1, heading)
    editing = ("F2", "Ctrl+K", "Ctrl+J", "Ctrl+Shift+K", "Ctrl+Shift+J", "Ctrl+V")
    for key in (*"sieger", "n", "2", "Space", "Return", "Del", "/", *editing):
        reader.window.status.remark.clear()
        reader.press(key)
        assert "cannot be edited" in reader.window.status.remark.text(), key
        assert (reader.window.focusWidget(), reader.workspace.editor.cursor) == (area.table, 1), key
    assert reader.state is before


def test_from_another_column_she_can_move_flag_undo_and_go_back_to_tagging(reader):
    reader.press("Right", "Right", "Down", "n", "Ctrl+D")
    assert (reader.sees("sind")[0], reader.workspace.model.cell(1).flagged) == ("AUX", True)
    reader.press("Ctrl+Z", "Esc", "n")
    assert (reader.sees("sind")[0], reader.workspace.model.cell(1).flagged) == ("NOUN", False)


def test_the_marked_row_is_always_the_word_that_keys_act_on(reader):
    for key in ("Shift+Down", "Ctrl+Down", "Shift+PgDown"):
        reader.press(key)
        assert reader.workspace.area.table.currentIndex().row() == reader.workspace.editor.cursor


def test_columns_fit_their_text_and_notes_take_room_only_once_there_is_one(reader):
    table = reader.workspace.area.table
    assert fits(reader, "Word") and fits(reader, "LEMMA")
    assert table.columnWidth(STATE) < table.fontMetrics().horizontalAdvance("checked" * 2)
    table.setColumnWidth(0, 70)
    reader.press("Ctrl+D")
    reader.until(lambda: fits(reader, "Note"))
    assert table.columnWidth(0) == 70


def test_the_word_and_its_tag_stay_in_view_while_the_other_columns_scroll(reader):
    table = reader.workspace.area.table
    reader.window.resize(760, 500)
    bar = table.horizontalScrollBar()
    reader.until(lambda: reader.workspace.width() == 760 and bar.maximum() > 100)

    def word_as_painted():
        return table.viewport().grab(table.visualRect(table.model().index(2, 0))).toImage()

    before = word_as_painted()
    reader.press(*["Right"] * table.model().columnCount())
    assert bar.value() > 100
    assert word_as_painted() == before
    assert table.indexAt(QPoint(5, 5)).column() == 0
    scrolled = bar.value()
    reader.press("Esc", "Down")
    assert bar.value() == scrolled
    reader.press("Right", "Right")
    assert table.visualRect(table.currentIndex()).left() == table.frozen_width
