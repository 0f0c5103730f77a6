"""Kill the program again and again while it edits one project.

python -m tests.benchmarks.crashes [TIMES]
"""

import os
import sys
import tempfile
from collections import Counter
from pathlib import Path

from tests.corpora import make_project
from tests.crashes.killing import kill_once

if __name__ == "__main__":
    times = int(sys.argv[1]) if len(sys.argv) > 1 else 200
    with tempfile.TemporaryDirectory() as folder:
        os.environ["HMMDESK_HOME"] = folder
        path = make_project(Path(folder, "p.hmmdesk"))
        outcomes = [kill_once(path, seed) for seed in range(times)]
    print(f"After each of {times} kills, the project was sound and held all that had been shown.")
    for column in zip(*outcomes, strict=True):
        print(", ".join(f"{name}: {count}" for name, count in Counter(column).most_common()))
