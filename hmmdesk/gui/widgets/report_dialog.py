"""A list of messages too long for a banner."""

from collections.abc import Sequence

from PySide6.QtWidgets import QPlainTextEdit, QWidget

from hmmdesk.gui.widgets.dialog import Dialog


def show_report(parent: QWidget, title: str, lines: Sequence[str]) -> None:
    dialog = Dialog(parent, title, None, 42)
    text = QPlainTextEdit(readOnly=True)
    text.setAccessibleName(title)
    text.setPlainText("\n".join(lines))
    dialog.body.addWidget(text)
    dialog.open()
