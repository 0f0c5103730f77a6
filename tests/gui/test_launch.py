import json
import subprocess
import sys
from pathlib import Path

import pytest
from PySide6.QtGui import QFont, QFontDatabase, QFontInfo

from hmmdesk.gui.widgets import fonts

# In a process of its own, because the tests' application is a plain one.
FINDER = """
import json, sys
from PySide6.QtCore import QTimer, QUrl
from PySide6.QtGui import QFileOpenEvent
from hmmdesk.gui.widgets import keyboard
from hmmdesk.gui.launch import Application

keyboard.ON_MAC, handed = True, json.load(sys.stdin)
application, batches = Application(), []
application.files_opened.connect(lambda paths: batches.append([path.name for path in paths]))
application.files_opened.connect(lambda _: QTimer.singleShot(200, application.quit))
QTimer.singleShot(30_000, application.quit)
for name in handed:
    # As `application:openFiles:` of Qt's Cocoa plug-in does while the program starts.
    if name not in application.arguments():
        application.sendEvent(application, QFileOpenEvent(QUrl.fromLocalFile(name)))
application.exec()
print(json.dumps(batches))
"""


def opened_by_events(handed, command_line=()):
    command, names = [sys.executable, "-c", FINDER, *command_line], list(map(str, handed))
    return json.loads(subprocess.check_output(command, input=json.dumps(names).encode()))


def test_files_that_finder_hands_over_together_are_opened_together(tmp_path):
    paths = [tmp_path / "ŋ #1.hmmdesk", tmp_path / "story.txt"]
    assert opened_by_events(paths) == [["ŋ #1.hmmdesk", "story.txt"]]


@pytest.mark.skipif(sys.platform == "win32", reason="Qt asks Windows for the arguments")
def test_files_on_a_macs_command_line_are_not_opened_again_by_their_events():
    handed = ["./ŋ.txt", Path("story.txt").absolute(), "other.txt"]
    assert opened_by_events(handed, ["./ŋ.txt", "story.txt"]) == [["other.txt"]]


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
        return QFontInfo(person.workspace.text.page.typesetter.word_font).family()

    person.choose("larger")
    assert family().startswith("Charis")
    other = next(name for name in QFontDatabase.families() if not name.startswith("Charis"))
    person.window.preferences.font = QFont(other, 12)
    assert person.workspace.text.page.typesetter.word_font.family() == other
