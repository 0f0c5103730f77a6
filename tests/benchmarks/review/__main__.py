"""The interval's coverage, and the history's speed: python -m tests.benchmarks.review [PART]"""

import os
import sys
import tempfile
from pathlib import Path
from time import perf_counter, sleep

import numpy as np
from PySide6.QtWidgets import QApplication

from hmmdesk.gui.window import MainWindow
from hmmdesk.project.project import Project
from hmmdesk.project.review.coefficients import Ratings
from tests.corpora import TAGGED, incoming, make_project
from tests.project.review.test_coefficients import TRUE_FIGURE, annotate

DECISIONS = 1_000_000
TRIALS = 1000


def coverage():
    random = np.random.default_rng(0)
    for annotators, missing in ((2, 0), (3, 0.3)):
        for sentences in (20, 100):
            draws = (annotate(random, annotators, sentences, missing) for _ in range(TRIALS))
            found = [one for values, own in draws if (one := Ratings(values).interval(own))]
            share = np.mean([low <= TRUE_FIGURE <= high for low, high in found])
            print(f"{annotators} annotators, {sentences} sentences: {share:.1%} of {len(found)}")


def with_long_history(path):
    """Each decision is an action of its own, which is the most to read."""
    make_project(path, incoming("\n".join([TAGGED] * 60)))
    with Project(path) as project, project.file.transaction(write=True) as db:
        db.execute(
            "WITH RECURSIVE n(i) AS (SELECT 2 UNION ALL SELECT i + 1 FROM n WHERE i <= ?)"
            " INSERT INTO action (id, label, how, author, time) SELECT i, 'Tag', 'key', 'Ann',"
            " strftime('%Y-%m-%dT%H:%M:%f+00:00', 1700000000 + 5 * i, 'unixepoch') FROM n",
            (DECISIONS,),
        )
        db.execute(
            "INSERT INTO change (action, position, kind)"
            " SELECT id, 0, 'decisions' FROM action WHERE id > 1"
        )
        db.execute(
            "INSERT INTO decision (action, position, word, shown, old_tag, old_state, tag, state)"
            " SELECT id, 0, id % ?, 1, 1, 2, 2, 3 FROM action WHERE id > 1",
            (project.state.corpus.word_count,),
        )
    return path


def history():
    application = QApplication([])

    def until(condition):
        start = perf_counter()
        while not condition():
            application.processEvents()
            sleep(0.001)
        return 1000 * (perf_counter() - start)

    def timed(work):
        start = perf_counter()
        work()
        application.processEvents()
        return 1000 * (perf_counter() - start)

    def keys(enough):
        times = []
        while not enough(times):
            times.append(timed(editor.toggle_flag) + until(lambda: not editor.session.saving))
            end = perf_counter() + 0.1
            until(lambda end=end: perf_counter() > end)
        return f"median {np.median(times):.0f} ms, longest {max(times):.0f} ms, of {len(times)}"

    with tempfile.TemporaryDirectory() as folder:
        os.environ["HMMDESK_HOME"] = folder
        window = MainWindow(None)
        window.show()
        window.features.projects.open([with_long_history(Path(folder, "p.hmmdesk"))])
        until(lambda: window.is_open and window.workspace.session.at_rest)
        editor = window.workspace.editor
        keys(lambda times: len(times) == 30)
        print("A key before:", keys(lambda times: len(times) == 30))
        start = perf_counter()
        window.commands.actions["history"].trigger()
        panel = window.features.review.history
        until(panel.model.rowCount)
        print(f"First rows: {1000 * (perf_counter() - start):.0f} ms")
        print("A key while it is read:", keys(lambda _: panel.is_complete))
        print(f"All {panel.model.rowCount():,} rows: {perf_counter() - start:.1f} s")
        bar = panel.view.verticalScrollBar()
        pages = [timed(lambda at=at: bar.setValue(at)) for at in range(1, DECISIONS, 20_000)]
        print(f"Another page: {np.median(pages):.0f} ms")
        print(f"Choosing a row: {timed(lambda: panel.view.selectRow(panel.view.rowAt(0))):.0f} ms")
        for box in (panel.person, panel.document):
            print(f"A filter: {timed(lambda box=box: box.setCurrentIndex(1)):.0f} ms")
        window.shut()


if __name__ == "__main__":
    for part in sys.argv[1:] or ["coverage", "history"]:
        {"coverage": coverage, "history": history}[part]()
