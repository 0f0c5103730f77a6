"""Measure the learners of features and lemmas beside their peers, and print Markdown tables.

python -m tests.benchmarks.layers FOLDER [--only accuracy speed] [--udpipe] [--tuning]
"""

import argparse
import os
import platform
from importlib.metadata import version
from pathlib import Path

PARTS = ("accuracy", "speed")
LANGUAGES = ("en", "wo", "ug", "fa", "gd", "lt")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks.layers", description=__doc__)
    parser.add_argument("folder", type=Path, help="the corpora, named as in docs/benchmarks.md")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--languages", nargs="+", default=LANGUAGES)
    parser.add_argument("--udpipe", action="store_true", help="also UDPipe 1, for ten minutes")
    parser.add_argument("--tuning", action="store_true", help="score without the test files")
    arguments = parser.parse_args()

    # Every contestant gets one core. This must come before NumPy is loaded.
    os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"
    from tests.benchmarks.engine import corpora
    from tests.benchmarks.layers import accuracy, speed

    found = {
        corpus.language: corpus
        for corpus in corpora.find(arguments.folder)
        if corpus.test_file.suffix == ".conllu"
    }
    if missing := [name for name in arguments.languages if name not in found]:
        parser.error(f"{arguments.folder} holds no CoNLL-U treebank for {', '.join(missing)}")
    chosen = [found[name] for name in arguments.languages]
    try:
        libraries = ["numpy"] + ["ufal.udpipe"] * arguments.udpipe
        versions = ", ".join(f"{name} {version(name)}" for name in libraries)
    except ImportError as error:
        parser.error(f"{error}: install it with pip install ufal.udpipe")
    print(f"Python {platform.python_version()}, {versions}")
    if "accuracy" in arguments.only:
        accuracy.report(chosen, arguments.udpipe, arguments.tuning)
    if "speed" in arguments.only:
        speed.report(max(chosen, key=lambda corpus: corpus.training_file.stat().st_size))


if __name__ == "__main__":
    main()
