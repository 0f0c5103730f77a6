"""Faults of the program's own, in the real program: each is logged and shown, and work goes on."""

import os
import subprocess
import sys
from pathlib import Path

from hmmdesk.project.project import Project
from tests.corpora import make_project

PROGRAM = """
import sys
from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from hmmdesk.__main__ import main
from hmmdesk.engine import Tagger
from hmmdesk.gui.window import MainWindow

def fail(where):
    raise ZeroDivisionError(where)

def story(window):
    def said(words):
        return any(words in message for message in window.banners.messages)

    while not (window.is_open and window.workspace.session.at_rest):
        yield
    QTimer.singleShot(0, lambda: fail("in a slot"))
    while not said("in a slot"):
        yield
    recount, Tagger.recount = Tagger.recount, lambda *_, **__: fail("in the worker")
    QTest.keyClick(window.workspace.text, Qt.Key.Key_N)
    while not said("in the worker"):
        yield
    print(*window.banners.messages, sep="\\n")
    Tagger.recount = recount
    QTest.keyClick(window.workspace.text, Qt.Key.Key_V)
    while not window.workspace.session.at_rest:
        yield
    window.close()

def show(window, show=MainWindow.show):
    show(window)
    steps, timer = story(window), QTimer(window, interval=10)
    timer.timeout.connect(lambda: next(steps, None))
    timer.start()

MainWindow.show = show
sys.exit(main(sys.argv[1:]))
"""


def test_a_fault_in_a_slot_or_the_worker_is_logged_and_shown_and_work_goes_on(tmp_path):
    path = make_project(tmp_path / "p.hmmdesk")
    done = subprocess.run(
        [sys.executable, "-c", PROGRAM, path],
        cwd=Path(__file__).parents[2],
        env={**os.environ, "HMMDESK_HOME": str(tmp_path), "PYTHONUTF8": "1"},
        capture_output=True,
        encoding="utf-8",
        timeout=120,
    )
    assert done.returncode == 0, done.stderr
    assert done.stdout.count("Your earlier work is saved") == 2
    assert "Traceback" not in done.stdout
    log = (tmp_path / "log" / "hmmdesk.log").read_text("utf-8")
    assert log.count("Traceback") == 2
    with Project(path) as project:
        assert project.state.undo_label == "Tag “zorp” as VERB"
