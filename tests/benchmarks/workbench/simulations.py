"""What `hmmdesk simulate` gives on the first words of each training file."""

from pathlib import Path

import numpy as np

from hmmdesk.learning.evaluation.key_count import keys_per_1000
from hmmdesk.learning.evaluation.key_screens import CommonestScreen, ModelScreen
from hmmdesk.learning.evaluation.simulation import (
    USUAL_WORDS,
    Exercise,
    SimulatedPerson,
    SimulationResult,
    in_order,
    prepare,
    teach,
)
from tests.benchmarks.engine.corpora import Corpus
from tests.benchmarks.engine.markdown import print_table
from tests.benchmarks.workbench.planted import as_layers, read_columns
from tests.benchmarks.workbench.projects import training_data_of, with_mean

KEY_WORDS = 2000
KEY_FILES = {
    "en": "en_ewt-ud-train",
    "fa": "fa_seraji-ud-dev",
    "gd": "gd_arcosg-ud-dev",
    "lt": "lt_alksnis-ud-dev",
    "ug": "ug_udt-ud-train",
    "wo": "wo_wtb-ud-train",
}


def _exercises(corpora: list[Corpus]):
    return [prepare(training_data_of(corpus.training), USUAL_WORDS) for corpus in corpora]


def report_corrections(corpora: list[Corpus]) -> None:
    values = [in_order(one, 5000, 100).corrections_per_1000 for one in _exercises(corpora)]
    header = ["Mean", *(corpus.name for corpus in corpora)]
    print_table("Corrections per 1,000 words", header, [with_mean(values)])


def commonest_words(exercise: Exercise, decisions: int, step: int) -> SimulationResult:
    """The baseline: tag the first use of each of the commonest word types. It needs no model."""
    person = SimulatedPerson(exercise)
    types = person.screen.snapshot.teach_plan.types
    _, firsts, uses = np.unique(types, return_index=True, return_counts=True)
    words = firsts[np.argsort(-uses, kind="stable")[:decisions]].tolist()
    for word in words:
        person.answer(word)
    return person.outcome(len(words))


def report_teach(corpora: list[Corpus]) -> None:
    exercises = _exercises(corpora)
    rows = (
        [f"{count:,}", name, *with_mean([run(one, count, step).accuracy for one in exercises])]
        for count in (250, 1000)
        # Retraining on the way changes no decision of someone who reads in order.
        for name, run, step in (
            ("Teach", teach, 50),
            ("Commonest words", commonest_words, count),
            ("In order", in_order, count),
        )
    )
    header = ["Decisions", "Way", "Mean", *(corpus.name for corpus in corpora)]
    print_table("Accuracy after so many decisions (%)", header, rows)


def report_keys(folder: Path) -> None:
    paths = {name: folder / f"{stem}.conllu" for name, stem in KEY_FILES.items()}
    paths = {name: path for name, path in paths.items() if path.exists()}
    found = {ModelScreen: [], CommonestScreen: []}
    for path in paths.values():
        gold, layers = as_layers(*read_columns(path, "upos,feats,lemma", 2 * KEY_WORDS))
        exercise = prepare(gold, KEY_WORDS, layers)
        for screen, figures in found.items():
            figures.append(keys_per_1000(exercise, screen, KEY_WORDS, 100))
    rows = [
        [title, *(f"{value:,.0f}" for value in (np.mean(figures), *figures))]
        for title, figures in zip(("hmmdesk", "Commonest analysis"), found.values(), strict=True)
    ]
    print_table("Keys per 1,000 words, for whole analyses", ["Help", "Mean", *paths], rows)
