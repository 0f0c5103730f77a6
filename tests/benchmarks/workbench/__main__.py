"""Measure the ways through a text, and print the workbench tables of the benchmarks page.

python -m tests.benchmarks.workbench FOLDER [--only PART...]
"""

import argparse
import os
from pathlib import Path

PARTS = ("corrections", "keys", "teach", "slips", "layers", "tagger", "progress", "speed")


def main() -> None:
    parser = argparse.ArgumentParser("python -m tests.benchmarks.workbench", description=__doc__)
    parser.add_argument(
        "folder", type=Path, help="the corpora, named as in docs/development/benchmarks.md"
    )
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    arguments = parser.parse_args()

    # This must come before NumPy is loaded.
    os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"
    from tests.benchmarks.engine.corpora import find
    from tests.benchmarks.workbench import layer_slips, progress, simulations, slips, speed

    corpora = [corpus for corpus in find(arguments.folder) if corpus.column == "upos"]
    if not corpora:
        parser.error(f"{arguments.folder} holds no pair of NAME-train and NAME-test files")
    if "corrections" in arguments.only:
        simulations.report_corrections(corpora)
    if "keys" in arguments.only:
        simulations.report_keys(arguments.folder)
    if "teach" in arguments.only:
        simulations.report_teach(corpora)
    if "slips" in arguments.only:
        slips.report_old_release(arguments.folder)
    if "layers" in arguments.only:
        layer_slips.report_old_release(arguments.folder)
        layer_slips.report_planted(arguments.folder)
    if "tagger" in arguments.only:
        slips.report_other_tagger(corpora)
    if "progress" in arguments.only:
        progress.report(corpora)
    if "speed" in arguments.only:
        speed.report(max(corpora, key=lambda corpus: corpus.training_file.stat().st_size))


if __name__ == "__main__":
    main()
