"""Measure tagging with given columns, and checking with many tags.

python -m tests.benchmarks.given FOLDER [--only accuracy many-tags]
"""

import argparse
import os
from pathlib import Path

PARTS = ("accuracy", "many-tags")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks.given", description=__doc__)
    parser.add_argument(
        "folder", type=Path, help="the corpora, named as in docs/development/benchmarks.md"
    )
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    arguments = parser.parse_args()

    # This must come before NumPy is loaded.
    os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"
    from tests.benchmarks.given import accuracy, many_tags

    try:
        if "accuracy" in arguments.only:
            accuracy.report(arguments.folder)
        if "many-tags" in arguments.only:
            many_tags.report(arguments.folder)
    except FileNotFoundError as error:
        parser.error(f"{error.filename} is missing")


if __name__ == "__main__":
    main()
