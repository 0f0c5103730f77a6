"""Kills the program while it edits, and checks what is left."""

import os
import random
import shutil
import sqlite3
import subprocess
import sys
import threading
from contextlib import closing
from pathlib import Path

from hmmdesk.project.project import Project
from tests.crashes.edits import fingerprint


def kill_once(path, seed):
    """Gives the kind of edit that was under way, and what the kill left."""
    command = [sys.executable, "-m", "tests.crashes.typist", str(path), str(seed)]
    environment = {**os.environ, "QT_QPA_PLATFORM": "offscreen", "PYTHONUTF8": "1"}
    with subprocess.Popen(
        command,
        cwd=Path(__file__).parents[2],
        env=environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        encoding="utf-8",
    ) as program:
        lines = [program.stdout.readline()]
        threading.Timer(random.Random(seed).uniform(0.05, 1.2), program.kill).start()
        lines += program.stdout.readlines()
    told = [line.split() for line in lines if line.endswith("\n")]
    assert told, "the program did not start"
    assert not [line for line in told if line[0] == "failed"], told
    _, revision, shown = [line for line in told if line[0] == "shown"][-1]
    kind = ["edit", *(line[1] for line in told if line[0] == "begun")][-1]
    half_written = path.with_name(f"{path.name}-journal").exists()
    with Project(path) as project:
        found = project.state
    with closing(sqlite3.connect(path)) as db:
        assert db.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
        assert not db.execute("PRAGMA foreign_key_check").fetchall()
    if found.revision == int(revision):
        assert fingerprint(found) == shown
        return kind, "inside a transaction" if half_written else "between commits"
    assert found.revision == int(revision) + 1
    _assert_one_whole_step(path, kind, shown, fingerprint(found))
    return kind, "saved but not yet shown"


def _assert_one_whole_step(path, kind, shown, found):
    with Project(shutil.copy(path, path.with_name("probe.hmmdesk"))) as probe:
        back, forth = (probe.redo, probe.undo) if kind == "undo" else (probe.undo, probe.redo)
        back()
        assert fingerprint(probe.state) == shown
        forth()
        assert fingerprint(probe.state) == found
