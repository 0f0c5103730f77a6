import gc
import weakref

import numpy as np
from PySide6.QtCore import QObject

from hmmdesk.gui.background.tasks import Task, Tasks


def test_cancelled_work_frees_its_arrays_without_the_garbage_collector(application):
    def work(progress):
        table = np.zeros(1)
        tables.append(weakref.ref(table))
        progress(0)

    owner, tables = QObject(), []
    tasks = Tasks(owner)
    gc.disable()
    try:
        tasks.start(Task("Working", cancelled=True), work, print)
        tasks.stop()
        assert tables[0]() is None
    finally:
        gc.enable()
