"""Measure the engine and its peers in one run, and print the tables of the benchmarks page.

python -m tests.benchmarks.engine FOLDER [--only accuracy speed guidance] [--no-peers]
"""

import argparse
import os
import platform
from importlib.metadata import version
from pathlib import Path

PARTS = ("accuracy", "speed", "guidance")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks.engine", description=__doc__)
    parser.add_argument(
        "folder", type=Path, help="the corpora, named as in docs/development/benchmarks.md"
    )
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--no-peers", action="store_true", help="accuracy of hmmdesk alone")
    arguments = parser.parse_args()

    # Every contestant gets one core. This must come before NumPy is loaded.
    os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"
    from tests.benchmarks.engine import accuracy, corpora, guidance, speed

    found = corpora.find(arguments.folder)
    if not found:
        parser.error(f"{arguments.folder} holds no pair of NAME-train and NAME-test files")
    try:
        libraries = ["numpy"] + ["nltk", "python-crfsuite", "hmmlearn"] * (not arguments.no_peers)
        versions = ", ".join(f"{name} {version(name)}" for name in libraries)
    except ImportError as error:
        parser.error(f"{error}: install the peers with pip install '.[peers]'")
    print(f"Python {platform.python_version()}, {versions}")
    if "accuracy" in arguments.only:
        accuracy.report(found, peers=not arguments.no_peers)
    if "speed" in arguments.only and not arguments.no_peers:
        speed.report(found)
    if "guidance" in arguments.only:
        guidance.report([corpus for corpus in found if corpus.column == "upos"])


if __name__ == "__main__":
    main()
