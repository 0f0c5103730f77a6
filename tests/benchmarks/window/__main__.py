"""Measures the real window on texts of growing size. It needs Linux."""

import os
import tempfile
from argparse import ArgumentParser
from collections import defaultdict
from pathlib import Path
from statistics import median

from hmmdesk.project.importing.actions import MAX_WORDS
from tests.benchmarks.engine.markdown import print_table
from tests.benchmarks.window.runs import Bench, screen
from tests.benchmarks.window.tables import (
    print_alone,
    print_endurance,
    print_operations,
    print_targets,
)

IMPORTS = ("treebank", "plain_text")
SCRIPTS = (
    *IMPORTS,
    *("typing", "concordance", "ways", "views", "text_edits", "copies"),
    *("quit_in_training", "quit_in_slips", "quit_in_cross_validation", "quit_in_backup"),
)
LARGEST_ONLY = ("endurance", "formats", "tag")
_OF_EVERY_LAUNCH = ("launch to text", "launch to suggestions")


def measure(bench, scripts):
    """Of a figure that several runs give, the worst; but of a launch, the median."""
    gathered = defaultdict(list)
    for script in scripts:
        for name, value in bench.run(script, opened=script not in IMPORTS).items():
            gathered[name].append(value)
            if name.startswith("freeze: "):
                gathered["longest freeze"].append(value)
    return {name: (median if name in _OF_EVERY_LAUNCH else max)(v) for name, v in gathered.items()}


def print_tagging(bench):
    def cell(figures):
        return f"{figures['whole']:.1f} s, {figures['peak']} MB"

    hows = ("--model", "--train")
    rows = ([f"`{how}`", *(cell(bench.tag(files, how)) for files in (1, 10))] for how in hows)
    print_table("hmmdesk tag", ["", "1 file", "10 files"], rows)


def main():
    parser = ArgumentParser(prog="python -m tests.benchmarks.window", description=__doc__)
    parser.add_argument("--sizes", nargs="+", type=int, default=[10**4, 10**5, 10**6])
    parts = (*SCRIPTS, *LARGEST_ONLY, "limit")
    parser.add_argument("--only", nargs="+", choices=parts, default=SCRIPTS)
    parser.add_argument("--layers", action="store_true", help="correct features and lemmas too")
    parser.add_argument("--folder", type=Path, help="keep the texts here, for the next run")
    parser.add_argument("--stacks", action="store_true", help="print each thread's in a freeze")
    asked = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary, screen() as environment:

        def bench(size):
            folder = Path(asked.folder or temporary, f"{size}{'-layers' * asked.layers}").absolute()
            return Bench(folder, size, environment, asked.stacks, asked.layers)

        print(f"{environment['QT_QPA_PLATFORM']}, {os.cpu_count()} cores, {_load()}")
        if scripts := [name for name in SCRIPTS if name in asked.only]:
            sizes = {size: measure(bench(size), scripts) for size in sorted(asked.sizes)}
            print_targets(sizes, asked.layers)
            print_operations("Every operation", sizes)
        largest = max(asked.sizes)
        if "endurance" in asked.only:
            print_endurance(measure(bench(largest), ["endurance"]))
        if "formats" in asked.only:
            print_alone("Other formats", largest, measure(bench(largest), ["formats"]))
        if "tag" in asked.only:
            print_tagging(bench(largest))
        if "limit" in asked.only:
            print_alone("At the limit", MAX_WORDS, measure(bench(MAX_WORDS), ["treebank", "limit"]))
        print(f"\n{_load()}")


def _load():
    return "load over 1, 5 and 15 minutes: {:.1f}, {:.1f}, {:.1f}".format(*os.getloadavg())


if __name__ == "__main__":
    main()
