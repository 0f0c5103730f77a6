"""The Progress view's figures for each layer beside the truth, and what a starting model adds.

python -m tests.benchmarks.project_layers TEST.conllu TRAINING.conllu [--layers feats,lemma]
"""

import argparse
from collections.abc import Iterator, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from hmmdesk.learning.evaluation.progress_figures import measure_progress
from hmmdesk.learning.layers.project_model import layered_model_of
from hmmdesk.learning.layers.starting import start_from_layers
from hmmdesk.learning.model.all_layers import earlier_layers, fit_all, values_with_suggestions
from hmmdesk.learning.model.layer_snapshot import fit_layer, stored_values
from hmmdesk.progress import unwatched
from hmmdesk.project.history.decisions import Reviews
from hmmdesk.project.project import Project
from hmmdesk.project.state.project_state import ProjectState
from tests.benchmarks.engine.markdown import print_table
from tests.corpora import incoming, make_project, with_layers

WORDS, TRAINING_WORDS, SCORED_FROM = 8000, 5000, 3100
NO_REVIEWS = Reviews(np.zeros(0, np.int32), np.zeros(0, np.int32))


def project_of(path: Path, words: int, layers: str) -> ProjectState:
    """Of the first whole sentences that reach so many words."""
    sentences = []
    for sentence in path.read_text("utf-8").strip().split("\n\n"):
        if words > 0:
            sentences.append(f"{sentence}\n\n")
            words -= sum(line.split("\t")[0].isdigit() for line in sentence.split("\n"))
    document = with_layers(incoming("".join(sentences), path.name), layers)
    with (
        TemporaryDirectory() as folder,
        Project(make_project(Path(folder, "p.hmmdesk"), document), writable=False) as project,
    ):
        return project.state


def checked_up_to(gold: ProjectState, words: int, whole: int = 0) -> tuple[ProjectState, int]:
    """Also where the rest begins. The first `whole` layers are checked throughout."""
    rest = int(gold.corpus.starts[gold.corpus.starts.searchsorted(words)])
    kept = np.arange(len(gold.tags)) < rest
    taggings = (
        (one.tags, one.states) if at < whole else (one.tags * kept, one.states * kept)
        for at, one in enumerate(gold.layers)
    )
    return gold.with_text(gold.corpus, *taggings), rest


def right(gold: ProjectState, values: Sequence[str | None], start: int) -> list[bool]:
    found = (value is not None and gold.tagset.find(value) for value in values[start:])
    pairs = zip(found, gold.tags[start:].tolist(), strict=True)
    return [bool(tag) and tag.id == stored for tag, stored in pairs if stored]


def progress_rows(gold: ProjectState) -> Iterator[list[str]]:
    for words in (1000, 3000):
        state, rest = checked_up_to(gold, words)
        snapshot = fit_all(state)
        suggested = values_with_suggestions(snapshot)
        for at, layer in enumerate(gold.corrected):
            shown = measure_progress(snapshot, NO_REVIEWS, layer_id=layer.id)
            told = truth = right(gold.on(layer.id), suggested[layer.id], rest)
            if at:
                view = checked_up_to(gold, words, at)[0].on(layer.id)
                fitted = fit_layer(view, snapshot, earlier_layers(view, stored_values), unwatched)
                told = right(gold.on(layer.id), fitted.values().decode(), rest)
            shares = shown.accuracy.model, shown.accuracy.looked_up, np.mean(told), np.mean(truth)
            errors = f"{shown.suggested_errors:,.0f} / {truth.count(False):,}"
            yield [f"{words:,}", layer.name, *(f"{100 * one:.1f}" for one in shares), errors]


def starting_rows(gold: ProjectState, training: ProjectState) -> Iterator[list[str]]:
    model = layered_model_of(fit_all(training))
    for words in (0, 300, 3000):
        alone = checked_up_to(gold, words)[0]
        started = start_from_layers(alone, model).applied_to(alone)
        both = [values_with_suggestions(fit_all(state)) for state in (alone, started)]
        cells = (
            (np.mean(right(gold.on(layer), values[layer], SCORED_FROM)) for values in both)
            for layer in gold.by_id
        )
        yield [f"{words:,}", *(" / ".join(f"{100 * one:.1f}" for one in cell) for cell in cells)]


def main() -> None:
    parser = argparse.ArgumentParser(
        "python -m tests.benchmarks.project_layers", description=__doc__
    )
    parser.add_argument("test", type=Path)
    parser.add_argument("training", type=Path)
    parser.add_argument("--layers", default="feats,lemma", help="those after UPOS")
    arguments = parser.parse_args()
    gold = project_of(arguments.test, WORDS, arguments.layers)
    header = ["Checked", "Layer", "Shown", "Look-up", "Rest, told", "Rest", "Errors shown / there"]
    print_table("Progress", header, progress_rows(gold))
    training = project_of(arguments.training, TRAINING_WORDS, arguments.layers)
    header = ["Checked", *(layer.name for layer in gold.layers)]
    print_table("Without / with a starting model", header, starting_rows(gold, training))


if __name__ == "__main__":
    main()
