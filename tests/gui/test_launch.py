import json
import subprocess
import sys

import pytest
from PySide6.QtGui import QFont, QFontDatabase, QFontInfo

from hmmdesk.gui import fonts

# In a process of its own, because the tests' application is a plain one.
FINDER = """
import json, sys
from PySide6.QtCore import QTimer, QUrl
from PySide6.QtGui import QFileOpenEvent
from hmmdesk.gui.launch import Application

application, batches = Application(), []
application.files_opened.connect(lambda paths: batches.append([path.name for path in paths]))
application.files_opened.connect(lambda _: QTimer.singleShot(200, application.quit))
QTimer.singleShot(30_000, application.quit)
for name in sys.argv[1:]:
    application.sendEvent(application, QFileOpenEvent(QUrl.fromLocalFile(name)))
application.exec()
print(json.dumps(batches))
"""


def test_files_that_finder_hands_over_together_are_opened_together(tmp_path):
    paths = [tmp_path / "ŋ #1.hmmdesk", tmp_path / "story.txt"]
    printed = subprocess.check_output([sys.executable, "-c", FINDER, *paths])
    assert json.loads(printed) == [["ŋ #1.hmmdesk", "story.txt"]]


@pytest.mark.parametrize("option", ["--help", "--version"])
def test_help_and_version_load_no_large_library(option):
    command = [sys.executable, "-X", "importtime", "-m", "hmmdesk", option]
    imports = subprocess.run(command, capture_output=True, check=True).stderr
    assert b"hmmdesk.cli.arguments" in imports
    assert not [name for name in (b"numpy", b"regex", b"PySide6") if name in imports]


def test_the_text_is_set_in_charis_until_another_font_is_chosen(person):
    if not fonts.charis():
        pytest.skip("Charis is not installed")

    def family():
        return QFontInfo(person.desk.text.page.typesetter.word_font).family()

    person.choose("larger")
    assert family().startswith("Charis")
    other = next(name for name in QFontDatabase.families() if not name.startswith("Charis"))
    person.window.preferences.font = QFont(other, 12)
    assert person.desk.text.page.typesetter.word_font.family() == other
