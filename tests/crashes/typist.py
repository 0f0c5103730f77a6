"""Runs the real program and edits in it without end: `python -m tests.crashes.typist PROJECT SEED`.

It prints each state that the screen shows, and each kind of edit as it begins.
"""

import random
import sys
from functools import partial

from PySide6.QtCore import QTimer

from hmmdesk.__main__ import main
from hmmdesk.gui.window import MainWindow
from tests.crashes.edits import EDITS, LAYER_EDITS, fingerprint, import_text

MOST_DOCUMENTS = 5


def take_over(window, chance):
    def report():
        state = window.workspace.session.state
        print("shown", state.revision, fingerprint(state), flush=True)

    def edit():
        editor = window.workspace.editor
        if editor.session.saving:
            return
        kinds = {
            "edit": chance.choice(list(EDITS.values())),
            "batch": EDITS["batch"],
            "layers": chance.choice(list(LAYER_EDITS.values())),
            "import": partial(import_text, sentences=1000),
            "undo": lambda *_: editor.state.undo_label.endswith("2 files") or editor.undo(),
            "redo": lambda *_: editor.redo(),
        }
        kind = chance.choices(list(kinds), [8, 2, 5, 1, 6, 2])[0]
        if kind == "import" and len(editor.corpus.documents) >= MOST_DOCUMENTS:
            kind, kinds["edit"] = "edit", EDITS["remove document"]
        print("begun", kind, flush=True)
        kinds[kind](window, chance)

    def begin():
        if window.is_open:
            timer.timeout.disconnect()
            window.workspace.session.state_changed.connect(report)
            window.workspace.session.failed.connect(lambda text: print("failed", text, flush=True))
            window.workspace.session.refused.connect(
                lambda error: print("failed", error, flush=True)
            )
            report()
            timer.timeout.connect(edit)
        elif window.banners.messages:
            print("failed", window.banners.messages, flush=True)

    timer = QTimer(window, interval=1)
    timer.timeout.connect(begin)
    timer.start()


if __name__ == "__main__":
    show = MainWindow.show
    MainWindow.show = lambda window: (show(window), take_over(window, random.Random(sys.argv[2])))
    sys.exit(main([sys.argv[1]]))
