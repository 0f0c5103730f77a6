from dataclasses import replace

from PySide6.QtWidgets import QPushButton

from tests.corpora import incoming, make_project
from tests.formats.flextext.texts import STORIES


def as_format_1_stored_it():
    one = incoming(STORIES, "stories.flextext")
    source = replace(one.document.source, options=replace(one.document.source.options, unit=None))
    return replace(one, document=replace(one.document, source=source))


def test_an_old_project_is_offered_its_morphemes_and_glosses_until_it_has_had_them(
    launch, tmp_path
):
    person = launch(path := make_project(tmp_path / "old.hmmdesk", as_format_1_stored_it()))
    (button,) = person.window.banners.findChildren(QPushButton)
    button.click()
    person.wait()
    lines = [cell.tag.name for cell in person.workspace.model.cell(0).below]
    assert lines == ["mi-tala", "1SG-see.PST", "I saw"]
    person.press("Ctrl+Z")
    assert len(person.state.layers) == 1
    person.window.shut()
    assert launch(path).messages == ""
