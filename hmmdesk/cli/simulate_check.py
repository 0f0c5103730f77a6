"""`simulate` and `check`."""

import json
from argparse import Namespace
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from hmmdesk.cli.console import emit, progress_bar, say, warn
from hmmdesk.cli.counting import counted
from hmmdesk.cli.training_data import read_training_files, with_plain
from hmmdesk.errors import FileError
from hmmdesk.learning.evaluation import simulation
from hmmdesk.learning.model.unsaved_project import state_of
from hmmdesk.learning.ways.slips import Slip, find_slips
from hmmdesk.project.database.connection import is_project
from hmmdesk.project.project import Project
from hmmdesk.project.state.project_state import ProjectState

_CONTEXT_WORDS = 5


def simulate(arguments: Namespace) -> None:
    if arguments.words and (arguments.decisions or 0) > arguments.words:
        arguments.usage_error("--decisions cannot be more than --words: each is on one word")
    order = simulation.ORDERS[arguments.order]
    gold = read_training_files([arguments.gold], arguments)
    gold = replace(gold, settings=with_plain(gold.settings, arguments))
    decisions = arguments.decisions or order.decisions
    words = arguments.words or max(simulation.USUAL_WORDS, decisions)
    exercise = simulation.prepare(gold, words)
    found = len(exercise.gold)
    if exercise.left_out:
        left_out = counted(exercise.left_out, "sentence")
        warn(arguments.gold, [f"left out {left_out} in which a word has no gold tag."])
    if found < (asked := arguments.words or arguments.decisions or 0):
        warn(arguments.gold, [f"it has only {counted(found, 'word')} to use, not {asked:,}."])
    step = arguments.step or order.step
    with progress_bar("Simulating") as progress:
        outcome = order.run(exercise, decisions, step, progress)
    if arguments.json:
        report = json.dumps(_figures(outcome, arguments.order, step), indent=2)
    else:
        report = "\n".join(_findings(outcome, arguments.order))
    emit(f"{report}\n".encode(), arguments)


def check(arguments: Namespace) -> None:
    state = _state(arguments.file, arguments)
    if not state.tags.any():
        raise FileError(arguments.file, "it has no tags to check. Are they in another column?")
    state = state.with_layer(settings=with_plain(state.settings, arguments))
    with progress_bar("Checking") as progress:
        found = find_slips(state, progress)
        words = found.waiting(state)
        slips = [found.about(word) for word in words[: arguments.limit]]
    if arguments.json:
        rows = [_as_json(state, slip) for slip in slips]
        emit(f"{json.dumps(rows, ensure_ascii=False, indent=2)}\n".encode(), arguments)
    else:
        emit("".join(f"{line}\n" for line in _as_lines(state, slips)).encode(), arguments)
    shown = f", and listed {len(slips):,}" if len(slips) < len(words) else ""
    say(f"Found {counted(len(words), 'likely slip')}{shown}.")


def _figures(outcome: simulation.SimulationResult, order: str, step: int) -> dict[str, object]:
    figures = {"order": order, "words": outcome.words, "decisions": outcome.decisions, "step": step}
    if order == "text":
        figures["corrections_per_1000"] = outcome.corrections_per_1000
    return {**figures, "accuracy": outcome.accuracy}


def _findings(outcome: simulation.SimulationResult, order: str) -> Iterator[str]:
    if order == "text":
        yield (
            f"{outcome.corrections_per_1000:.1f} corrections per 1,000 words: "
            f"{outcome.corrections:,} in the first {outcome.decisions:,}."
        )
    yield (
        f"{outcome.accuracy:.2f}% of {counted(outcome.words, 'word')} had the right tag or "
        f"suggestion after {counted(outcome.decisions, 'decision')}."
    )


def _state(path: Path, arguments: Namespace) -> ProjectState:
    """A project is taken as it is, so that the slips dismissed in it stay dismissed."""
    if not is_project(path):
        return state_of(read_training_files([path], arguments))
    with Project(path, writable=False) as project:
        return project.state


def _as_json(state: ProjectState, slip: Slip) -> dict[str, object]:
    sentence = state.corpus.sentence_of(slip.word)
    return {
        "sentence": sentence + 1,
        "token": slip.word - state.corpus.words_of(sentence).start + 1,
        "word": state.corpus.form(slip.word),
        "tag": state.tagset.by_id[slip.tag_id].name,
        "suggested": state.tagset.by_id[slip.suggested_id].name,
    }


def _as_lines(state: ProjectState, slips: Sequence[Slip]) -> Iterator[str]:
    corpus = state.corpus
    for slip in slips:
        word, row = slip.word, _as_json(state, slip)
        words = corpus.words_of(corpus.sentence_of(word))
        before = corpus.spell(range(max(words.start, word - _CONTEXT_WORDS), word))
        after = corpus.spell(range(word + 1, min(words.stop, word + 1 + _CONTEXT_WORDS)))
        yield "Sentence {sentence}, word {token}: {word} is {tag}, likely {suggested}".format(**row)
        yield "  " + " ".join([*before, f"[{row['word']}]", *after])
        yield from (f"  {sentence}" for sentence in slip.evidence)
        yield ""
