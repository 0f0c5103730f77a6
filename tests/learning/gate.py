"""The real jobs, parked at will, to force each ordering of edit, result and close."""

import threading

from hmmdesk.learning.model.all_layers import recount_all
from hmmdesk.learning.model.snapshot import fit
from hmmdesk.learning.model.worker import Speeds

PATIENCE = 30
NEVER = 3600


class Gate:
    def __init__(self, job):
        self._job = job
        self._open = threading.Event()
        self._open.set()
        self.parked = threading.Event()
        self.states = []
        self.finished = []
        self.error = None

    def shut(self):
        self.parked.clear()
        self._open.clear()

    def open(self):
        self._open.set()

    def __call__(self, state, snapshot, progress):
        self.states.append(state)
        while not self._open.is_set():
            self.parked.set()
            progress(0)
            self._open.wait(0.002)
        if self.error:
            raise self.error
        result = self._job(state, snapshot, progress)
        self.finished.append(state)
        return result


class Gates:
    def __init__(self, pause=NEVER):
        self.fit, self.recount = Gate(fit), Gate(recount_all)
        self.speeds = Speeds(self.fit, self.recount, pause)
