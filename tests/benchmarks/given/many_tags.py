"""What a large tagset costs the search for likely slips."""

import time
from itertools import accumulate, pairwise
from pathlib import Path

from hmmdesk.learning.model.unsaved_project import state_of
from hmmdesk.learning.slips.search import find_slips
from tests.benchmarks.engine.markdown import print_table
from tests.benchmarks.given.treebanks import Treebank, read
from tests.benchmarks.workbench.projects import training_data_of

FILE = "ug_udt-ud-train"
_RUNS = 2


def _check(treebank: Treebank, fields: tuple[str, ...]) -> tuple[int, int, float]:
    """The tags that the `fields` make together, the slips found, and the CPU seconds."""
    pairs = [(row["form"], "|".join(row[field] for field in fields)) for row in treebank.rows]
    sentences = [pairs[a:b] for a, b in pairwise([0, *accumulate(treebank.lengths)])]
    times = []
    for _ in range(_RUNS):
        state, began = state_of(training_data_of(sentences)), time.process_time()
        slips = find_slips(state).waiting(state)
        times.append(time.process_time() - began)
    return len(state.tagset.by_id), len(slips), min(times)


def report(folder: Path) -> None:
    treebank = read(folder / f"{FILE}.conllu")
    runs = [_check(treebank, fields) for fields in (("upos",), ("upos", "feats"))]
    rows = [
        [str(tags), str(slips), f"{seconds:.1f}", f"{seconds / runs[0][2]:.1f}"]
        for tags, slips, seconds in runs
    ]
    title = f"Likely slips in {FILE} ({len(treebank.rows):,} words)"
    print_table(title, ["Tags", "Slips", "CPU seconds", "Ratio"], rows)
