"""A workspace outlives its file until Qt deletes it, and its timers may fire meanwhile."""

from PySide6.QtCore import QTimer


def test_no_timer_of_a_closed_workspace_reaches_for_the_file(person, qtbot):
    workspace = person.workspace
    # On a checked word whose author has not been read yet.
    workspace.editor.go_to(int(workspace.session.state.checked.argmax()))
    timers = workspace.findChildren(QTimer) + workspace.editor.findChildren(QTimer)
    person.window.shut()
    with qtbot.captureExceptions() as errors:
        for timer in timers:
            timer.timeout.emit()
    assert timers
    assert [error for _, error, _ in errors] == []
