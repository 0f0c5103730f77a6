"""What this program is, and where it keeps its own files."""

import platform

import numpy as np
from PySide6.QtCore import Qt, qVersion
from PySide6.QtWidgets import QApplication, QHBoxLayout, QVBoxLayout, QWidget

from hmmdesk import __version__
from hmmdesk.gui.widgets.dialog import Dialog
from hmmdesk.gui.widgets.labels import heading, label
from hmmdesk.places import own_folder
from hmmdesk.project.database.backup_rotation import backups_folder
from hmmdesk.translation import tr


class AboutDialog(Dialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, tr("About hmmdesk"), None, 30)
        icon = label()
        icon.setPixmap(QApplication.windowIcon().pixmap(4 * self.fontMetrics().height()))
        self.facts = label(
            tr(
                "Python {python}, Qt {qt}, NumPy {numpy}\n"
                "Qt and PySide6 are used under the GNU LGPL, version 3.\n\n"
                "Backups: {backups}\nLog of faults: {log}",
                python=platform.python_version(),
                qt=qVersion(),
                numpy=np.__version__,
                backups=backups_folder(),
                log=own_folder("log"),
            ),
            wrap=True,
            quiet=True,
        )
        self.facts.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        purpose = tr(
            "Correct part-of-speech tags while a hidden Markov model learns from you. "
            "It never uses the network."
        )
        text = QVBoxLayout()
        for widget in (
            heading(f"hmmdesk {__version__}", 1.5),
            label(purpose, wrap=True),
            self.facts,
        ):
            text.addWidget(widget)
        across = QHBoxLayout()
        across.setSpacing(16)
        across.addWidget(icon, alignment=Qt.AlignmentFlag.AlignTop)
        across.addLayout(text, 1)
        self.body.addLayout(across)
