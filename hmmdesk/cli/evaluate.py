"""`evaluate`."""

import json
from argparse import Namespace
from collections.abc import Iterator

from hmmdesk.cli.arguments import read_options
from hmmdesk.cli.console import emit, progress_bar, warn, warn_about
from hmmdesk.cli.counting import counted
from hmmdesk.cli.training_data import read_training_data, saved_model
from hmmdesk.learning.evaluation.gold_accuracy import (
    Evaluation,
    Score,
    cross_validate,
    evaluate_model,
    evaluate_training,
)
from hmmdesk.learning.model.model_files import reader_for
from hmmdesk.learning.model.training_data import TrainingData, gather
from hmmdesk.project.importing.actions import files_in, foreign_tags
from hmmdesk.project.state.settings import ProjectSettings

_CONFUSIONS_SHOWN = 15


def evaluate(arguments: Namespace) -> None:
    result = _measure(arguments)
    gold = {row.tag: row.recall.words for row in result.by_tag if row.recall.words}
    given = [row.tag for row in result.by_tag if row.precision.words]
    if foreign := foreign_tags(gold, given):
        cause = f"most of its tags ({foreign}) are not among those that the model gave."
        warn(arguments.gold, [f"{cause} Is it another tagset?"])
    if arguments.json:
        report = json.dumps(_as_json(result), ensure_ascii=False, indent=2)
    else:
        report = "\n".join(_as_lines(result))
    emit(f"{report}\n".encode(), arguments)


def _measure(arguments: Namespace) -> Evaluation:
    def gold(settings: ProjectSettings) -> TrainingData:
        paths = files_in([arguments.gold])
        return gather(paths, read_options(arguments), warn_about, settings=settings)

    with progress_bar("Evaluating") as progress:
        if arguments.model:
            model = saved_model(arguments)
            return evaluate_model(model, gold(reader_for(model).settings), progress)
        if arguments.train:
            training_data = read_training_data(arguments.train, arguments)
            return evaluate_training(training_data, gold(training_data.settings), progress)
        training_data = read_training_data([arguments.gold], arguments)
        return cross_validate(training_data, arguments.folds, progress)


def _as_json(result: Evaluation) -> dict[str, object]:
    return {
        "words": result.overall.words,
        "accuracy": result.overall.percent,
        "seen": {"words": result.seen.words, "accuracy": result.seen.percent},
        "unseen": {"words": result.unseen.words, "accuracy": result.unseen.percent},
        "baseline": result.baseline.percent,
        "tags": {
            row.tag: {
                "words": row.recall.words,
                "precision": row.precision.percent,
                "recall": row.recall.percent,
            }
            for row in result.by_tag
        },
        "confusions": [
            {"gold": gold, "suggested": given, "count": count}
            for gold, given, count in result.confusions
        ],
    }


def _as_lines(result: Evaluation) -> Iterator[str]:
    for title, score in (
        ("Accuracy", result.overall),
        ("  seen words", result.seen),
        ("  unseen words", result.unseen),
        ("Most frequent tag", result.baseline),
    ):
        yield f"{title:<18}{_percent(score):>8}  of {counted(score.words, 'word')}"
    rows = result.by_tag
    width = max(len("Gold"), *(len(row.tag) for row in rows))
    yield f"\n{'Tag':<{width}}     Words  Precision    Recall"
    for row in rows:
        shares = f"{_percent(row.precision):>11}{_percent(row.recall):>10}"
        yield f"{row.tag:<{width}}{row.recall.words:>10,}{shares}"
    if result.confusions:
        second = max(width, len("Suggested"))
        yield f"\n{'Gold':<{width}}  {'Suggested':<{second}}   Words"
        for gold, given, count in result.confusions[:_CONFUSIONS_SHOWN]:
            yield f"{gold:<{width}}  {given:<{second}}{count:>8,}"


def _percent(score: Score) -> str:
    return "-" if score.percent is None else f"{score.percent:.2f}%"
