"""`simulate` and `check`."""

import json
from argparse import Namespace
from collections.abc import Iterator, Sequence
from dataclasses import replace

from hmmdesk.cli.console import emit, progress_bar, say, warn
from hmmdesk.cli.counting import counted
from hmmdesk.cli.layers import asks_for_layers, collecting
from hmmdesk.cli.training_data import read_training_files, with_plain
from hmmdesk.errors import FileError
from hmmdesk.formats import LayerKind, parse_layers
from hmmdesk.formats.core.layers import VAGUE_NAMES, kind_of
from hmmdesk.learning.evaluation import simulation
from hmmdesk.learning.layers.columns import ColumnCollector, LayerPlan
from hmmdesk.learning.model.unsaved_project import layers_of, state_of
from hmmdesk.learning.ways.slips import Slip, find_in_layers, in_one_list
from hmmdesk.progress import stage
from hmmdesk.project.database.connection import is_project
from hmmdesk.project.project import Project
from hmmdesk.project.state.layers import FIRST, LayerState
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.tagset import NO_VALUE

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
    state, layers = _to_check(arguments)
    if not any(layer.tags.any() for layer in layers):
        raise FileError(arguments.file, "it has no tags to check. Are they in another column?")
    for layer in state.corrected:
        state = state.with_layer(layer.id, settings=with_plain(layer.settings, arguments))
    with progress_bar("Checking") as progress:
        found = find_in_layers(state, layers, stage(progress, 0, 0.9))
        waiting = list(zip(*(each.tolist() for each in in_one_list(found, state)), strict=True))
        listed, slips = waiting[: arguments.limit], []
        for at, (layer_id, word) in enumerate(listed):
            progress(0.9 + 0.1 * at / len(listed))
            slips.append((state.on(layer_id), found[layer_id].about(word)))
    if arguments.json:
        rows = [_as_json(*slip) for slip in slips]
        emit(f"{json.dumps(rows, ensure_ascii=False, indent=2)}\n".encode(), arguments)
    else:
        lines = (line for slip in slips for line in _as_lines(*slip))
        emit("".join(f"{line}\n" for line in lines).encode(), arguments)
    shown = f", and listed {len(slips):,}" if len(slips) < len(waiting) else ""
    say(f"Found {counted(len(waiting), 'likely slip')}{shown}.")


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


def _to_check(arguments: Namespace) -> tuple[ProjectState, Sequence[LayerState]]:
    """A project is taken as it is, so that the slips dismissed in it stay dismissed."""
    path, column = arguments.file, arguments.column
    if is_project(path):
        with Project(path, writable=False) as project:
            return _in_project(project.state, arguments)
    kind = None if arguments.layers or column is None or column in VAGUE_NAMES else kind_of(column)
    if alone := kind not in (None, LayerKind.TAG):
        # Such a column is judged beside the file's usual tags.
        arguments.layers, arguments.column = parse_layers(f"tags,{column}"), None
    if not asks_for_layers(arguments):
        state = state_of(read_training_files([path], arguments))
        return state, state.corrected
    collector = ColumnCollector(LayerPlan(arguments.layers[1:], arguments.given))
    data = collector.for_training(read_training_files([path], arguments, collecting(collector)))
    state = state_of(data.tagged, layers_of(data))
    return state, state.corrected[alone:]


def _in_project(
    state: ProjectState, arguments: Namespace
) -> tuple[ProjectState, Sequence[LayerState]]:
    def named(name: str, layers: Sequence[LayerState]) -> LayerState:
        for layer in layers:
            if layer.name.casefold() == name.casefold():
                return layer
        names = ", ".join(layer.name for layer in layers)
        raise FileError(arguments.file, f"it has no such layer as '{name}'. Choose from: {names}.")

    for name in arguments.given:
        layer = named(name, state.layers)
        state = state.with_layer(layer.id, entry=replace(layer.entry, given=True))
    names = [layer.name for layer in arguments.layers]
    if not names and arguments.column and len(state.layers) > 1:
        names = [arguments.column]
    return state, [named(name, state.corrected) for name in names] or state.corrected


def _as_json(state: ProjectState, slip: Slip) -> dict[str, object]:
    sentence = state.corpus.sentence_of(slip.word)
    names = (state.tagset.by_id[slip.tag_id].name, slip.suggested.name)
    stored, suggested = ("" if name == NO_VALUE else name for name in names)
    return {
        "sentence": sentence + 1,
        "token": slip.word - state.corpus.words_of(sentence).start + 1,
        "word": state.corpus.form(slip.word),
        "tag": stored,
        "suggested": suggested,
        **({"layer": state.layer.name} if len(state.layers) > 1 else {}),
    }


def _as_lines(state: ProjectState, slip: Slip) -> Iterator[str]:
    corpus, word, row = state.corpus, slip.word, _as_json(state, slip)
    words = corpus.words_of(corpus.sentence_of(word))
    before = corpus.spell(range(max(words.start, word - _CONTEXT_WORDS), word))
    after = corpus.spell(range(word + 1, min(words.stop, word + 1 + _CONTEXT_WORDS)))
    row |= {"tag": row["tag"] or NO_VALUE, "suggested": row["suggested"] or NO_VALUE}
    stored = "is {tag}" if state.layer_id == FIRST else "has {layer} {tag}"
    yield ("Sentence {sentence}, word {token}: {word} " + stored + ", likely {suggested}").format(
        **row
    )
    yield "  " + " ".join([*before, f"[{row['word']}]", *after])
    yield from (f"  {sentence}" for sentence in slip.evidence)
    yield ""
