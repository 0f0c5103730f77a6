"""Works the real window from inside its own event loop, and notes every gap in that loop.

A script is a generator. It yields a condition to wait for, or a number of seconds.
"""

import json
import os
import sys
import threading
import traceback
from contextlib import contextmanager
from pathlib import Path
from time import monotonic, sleep
from typing import NamedTuple

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMessageBox

from hmmdesk.gui.workspace.text.text_view import TextView
from tests.benchmarks.window.memory import megabytes

_BEAT_MS = 5
_PATIENCE_SECONDS = 1200
_STACKS_AFTER_SECONDS = 0.15


class Frame(NamedTuple):
    time: float
    revision: int


def report(name, value):
    print(json.dumps([name, value]), flush=True)


class Driver:
    def __init__(self, window, script, stacks):
        self.window = window
        self.frames = []
        self._stacks = stacks
        self._gap, self._last_beat = 0.0, monotonic()
        self._script = script(self)
        self._awaited, self._since = lambda: True, monotonic()
        self._heart = QTimer(window, interval=_BEAT_MS, timerType=Qt.TimerType.PreciseTimer)
        self._heart.timeout.connect(self._beat)
        self._heart.start()
        self._pause = QTimer(window, singleShot=True, timerType=Qt.TimerType.PreciseTimer)
        self._pause.timeout.connect(self._advance)
        self._watch_painting()
        if stacks:
            threading.Thread(target=self._print_stacks, daemon=True).start()

    @property
    def workspace(self):
        return self.window.workspace

    @property
    def session(self):
        return self.workspace.session

    @property
    def state(self):
        return self.session.state

    @contextmanager
    def operation(self, name):
        """Reports how long the block took, and its longest freeze."""
        if self._stacks:
            print(f"== {name}: {megabytes('VmRSS')} MB, peak {megabytes()}", file=sys.stderr)
        self._gap, start = 0.0, monotonic()
        yield
        report(f"time: {name}", monotonic() - start)
        report(f"freeze: {name}", self._gap)

    def idle(self):
        """Whether nothing is being read, written or calculated, except by the worker."""
        return not self.window.tasks.running and not (self.window.is_open and self.session.saving)

    def at_rest(self):
        return self.idle() and self.session.at_rest

    def settle(self):
        """Until the work is done and a further turn of the loop has painted its result."""
        yield self.idle
        yield self.idle

    def first_frame(self, revision=0):
        """Until the text has been painted at this revision or a later one. Returns when it was."""
        yield lambda: self.frames and self.frames[-1].revision >= revision
        return next(frame.time for frame in self.frames if frame.revision >= revision)

    def press(self, key, widget=None):
        target = widget or self.window.focusWidget()
        if len(key) == 1:
            QTest.keyClick(target, key)
        else:
            pressed = QKeySequence(key)[0]
            QTest.keyClick(target, pressed.key(), pressed.keyboardModifiers())

    def choose(self, command):
        action = self.window.commands.actions[command]
        assert action.isEnabled(), command
        action.trigger()

    def change(self, name, act):
        """An operation that must change the project."""
        revision = self.state.revision
        with self.operation(name):
            # Not from here, since it may ask a question in an event loop of its own.
            QTimer.singleShot(0, act)
            yield lambda: self.state.revision > revision
            yield from self.settle()

    def change_and_undo(self, name, act):
        yield from self.change(name, act)
        yield from self.change(f"{name}, undo", self.workspace.editor.undo)

    def dialog(self, kind):
        def shown():
            return next((one for one in self.window.findChildren(kind) if one.isVisible()), None)

        yield lambda: shown() and not shown().tasks.running
        return shown()

    def _watch_painting(self):
        paint = TextView.paintEvent

        def painted(view, event):
            paint(view, event)
            if self.window.is_open and view is self.workspace.text:
                revision = self.state.revision
                # By the loop's next turn the panels are painted too, and the frame is sent.
                QTimer.singleShot(0, lambda: self.frames.append(Frame(monotonic(), revision)))

        TextView.paintEvent = painted

    def _print_stacks(self):
        """A thread that kept the GIL is caught just after the call that did."""
        while True:
            sleep(_STACKS_AFTER_SECONDS / 3)
            if (gap := monotonic() - self._last_beat) > _STACKS_AFTER_SECONDS:
                for frame in sys._current_frames().values():
                    calls = [
                        f"{Path(call.f_code.co_filename).stem}:{line} {call.f_code.co_name}"
                        for call, line in traceback.walk_stack(frame)
                    ]
                    if not calls[0].endswith(("wait", "_worker", "_print_stacks")):
                        print(f"{gap:.2f}", " < ".join(calls[:6]), file=sys.stderr)

    def _beat(self):
        now = monotonic()
        self._gap, self._last_beat = max(self._gap, now - self._last_beat), now
        if isinstance(box := QApplication.activeModalWidget(), QMessageBox):
            role = QMessageBox.ButtonRole.DestructiveRole
            next(one for one in box.buttons() if box.buttonRole(one) == role).click()
        elif self._awaited:
            self._advance()

    def _advance(self):
        try:
            assert monotonic() - self._since < _PATIENCE_SECONDS, "nothing happened"
            if self._awaited is None or self._awaited():
                self._await(next(self._script))
        except StopIteration:
            self._heart.stop()
            report("peak", megabytes())
            report("quit at", monotonic())
            self.window.close()
        except Exception:
            # The program would show the error in a banner, and wait for ever.
            traceback.print_exc()
            print(self.window.banners.messages, file=sys.stderr, flush=True)
            os._exit(1)

    def _await(self, wanted):
        self._awaited, self._since = wanted if callable(wanted) else None, monotonic()
        if self._awaited is None:
            self._pause.start(round(wanted * 1000))
