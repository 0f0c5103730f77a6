"""Paths that the system refuses even to look at. Too long a name stands for them all."""

from hmmdesk.gui.exporting.dialog import ExportDialog

TOO_LONG = "क" * 300


def test_the_window_opens_though_a_recent_project_is_out_of_reach(launch, path, tmp_path):
    preferences = launch(path).window.preferences
    preferences.folder = tmp_path / TOO_LONG
    preferences.note_opened(tmp_path / TOO_LONG / "far.hmmdesk")
    window = launch().window
    assert [row.cells[0] for row in window.start.recent.rows.rows] == ["p"]
    assert window.preferences.folder.is_dir()


def test_an_export_to_an_impossible_name_is_refused_with_that_name(person, tmp_path):
    person.choose("export")
    dialog = person.dialog(ExportDialog)
    dialog.target.set_path(tmp_path / f"{TOO_LONG}.conllu")
    person.go_ahead(dialog)
    assert TOO_LONG in person.messages and "fault" not in person.messages
