"""The order and the colours of the tags."""

from math import dist

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from hmmdesk.gui.tagset.dialog import TagsetDialog
from hmmdesk.gui.widgets.theme import Ink, apply_theme, contrast
from hmmdesk.project.state.tagset import Tag, Tagset


def click_heading(view, column):
    header = view.header()
    point = QPoint(header.sectionPosition(column) + header.sectionSize(column) // 2, 5)
    QTest.mouseClick(header.viewport(), Qt.MouseButton.LeftButton, pos=point)


def cells(view, column):
    return [row.cells[column] for row in view.rows.rows]


def test_a_heading_sorts_the_tags_then_reverses_them_then_lets_go(person):
    tags = person.workspace.tags
    own = cells(tags, 1)
    for expected in (sorted(own), sorted(own, reverse=True), own):
        click_heading(tags, 1)
        assert cells(tags, 1) == expected


def test_the_order_is_remembered_and_a_double_click_gives_the_tag_that_is_shown(person, path):
    click_heading(person.workspace.tags, 1)
    person.window.close_project()
    person.open(path)
    tags = person.workspace.tags
    names = cells(tags, 1)
    assert names == sorted(names)
    tags.doubleClicked.emit(tags.rows.index(0, 1))
    person.wait()
    assert person.sentence()[0] == names[0]


def test_the_order_by_count_follows_the_work_but_not_under_the_mouse(person):
    tags = person.workspace.tags
    click_heading(tags, 2)
    before = cells(tags, 1)
    tags.setAttribute(Qt.WidgetAttribute.WA_UnderMouse)
    person.press("/", *"IDEO", "Ctrl+Return")
    key = person.state.tagset.by_name["IDEO"].key
    person.press("/", *"ZED", "Ctrl+Return")
    person.press("Home", "/", *"ZED", "Return")
    assert cells(tags, 1)[-2:] == ["IDEO", "ZED"]
    tags.setAttribute(Qt.WidgetAttribute.WA_UnderMouse, False)
    person.press("Right", key)
    assert cells(tags, 1) == [*before, "ZED", "IDEO"]


def test_the_editors_list_sorts_and_keeps_the_tag_that_is_being_edited(person):
    person.choose("tagset")
    dialog = person.dialog(TagsetDialog)
    tag = dialog.form.tag
    click_heading(dialog.list, 1)
    assert cells(dialog.list, 1) == sorted(person.state.tagset.by_name)
    assert dialog.form.tag == tag


@pytest.mark.parametrize("theme", ["dark", "light"])
def test_related_tags_are_readable_and_can_be_told_apart(application, theme):
    apply_theme(theme)
    ink, heads = Ink(QApplication.palette()), "pro n v adj adv dem num prt".split()
    names = [head + end for end in ("", ".obj", ".poss", ".refl") for head in heads]
    tints = {tag.name: ink.tint(tag.colour) for tag in Tagset().admit(map(Tag, names))}
    assert min(contrast(tint.text, tint.fill) for tint in tints.values()) >= 4.5
    assert min(contrast(tint.fill, ink.paper) for tint in tints.values()) >= (
        1.3 if ink.dark else 1.1
    )
    for head in heads:
        assert dist(tints[head].text.getRgb(), tints[f"{head}.obj"].text.getRgb()) > 35
