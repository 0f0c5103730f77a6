"""Splitting a plain text into words and sentences again, with other options."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import accumulate, groupby

import numpy as np

from hmmdesk.formats import Document, ReadOptions, read_bytes
from hmmdesk.progress import Progress, stage, unwatched
from hmmdesk.project.history.actions import change_settings
from hmmdesk.project.history.changes import Change
from hmmdesk.project.history.undo_log import Action, How
from hmmdesk.project.importing.actions import remember_reading
from hmmdesk.project.importing.reader import Reader
from hmmdesk.project.state.corpus import DocumentEntry
from hmmdesk.project.state.marks import BY_HAND
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.words import Sentences
from hmmdesk.project.text_edits.alignment import Block, align
from hmmdesk.project.text_edits.replace_sentences import Swap
from hmmdesk.project.text_edits.replace_words import Tokenisation, replace_words
from hmmdesk.translation import tr

_EXAMPLES = 50
_WORDS_A_SWAP = 150_000
"""The history holds a swap as one text, and the window waits while SQLite is handed it."""


@dataclass(frozen=True)
class Retokenising:
    """What another way of splitting would do."""

    action: Action | None
    sentences: int
    """How many of the present sentences it changes."""
    tags_lost: int
    """With the values of all the layers that are corrected."""
    left_alone: int
    """Sentences that it would change, had they not been edited by hand."""
    examples: tuple[tuple[list[list[str]], list[list[str]]], ...]
    """The first changes: the words of some sentences, before and after."""


def retokenise(
    state: ProjectState,
    entry: DocumentEntry,
    source: Document,
    asked: ReadOptions,
    progress: Progress = unwatched,
) -> Retokenising:
    corpus = state.corpus
    options = replace(
        source.source.options,
        letters=asked.letters,
        sentence_per_line=asked.sentence_per_line,
        tokenised=asked.tokenised,
    )
    known = Reader.of(state).known_words
    reading = stage(progress, 0, 0.4)
    new = read_bytes(source.source.data, entry.name, options, known_words=known, progress=reading)
    groups = align(corpus.spell(entry.words), new.words, stage(progress, 0.4, 0.6))
    starts = np.append(0, new.lengths.cumsum())
    edited = {corpus.sentence_of(at) for kind in BY_HAND for at in state.marks.words(kind, corpus)}
    blocks: list[Block] = []
    left_alone = 0
    for ours, theirs in groups.blocks(corpus.starts_in(entry), starts):
        sentences = entry.sentences[ours.start : ours.stop]
        if edited.isdisjoint(sentences):
            blocks.append(Block(sentences, theirs))
        else:
            left_alone += len(sentences)
    if not blocks:
        return Retokenising(None, 0, 0, left_alone, ())

    swaps = _swaps(state, new, blocks, stage(progress, 0.6, 1))
    label = tr("Split {document} into words again", document=entry.name)
    remembering = change_settings(state, label, remember_reading(state.settings, [new]))
    changes: list[Change] = []
    for swap, moves in swaps:
        changes += [swap, *moves]
    changes += remembering.changes if remembering else ()
    return Retokenising(
        Action(label, How.TEXT, tuple(changes)),
        sum(len(block.ours) for block in blocks),
        sum(_values(state, swap.before) - _values(state, swap.after) for swap, _ in swaps),
        left_alone,
        tuple(
            (
                [corpus.spell(corpus.words_of(sentence)) for sentence in ours],
                [new.words[starts[sentence] : starts[sentence + 1]] for sentence in theirs],
            )
            for ours, theirs in blocks[:_EXAMPLES]
        ),
    )


def _swaps(
    state: ProjectState, new: Document, blocks: list[Block], progress: Progress
) -> list[Swap]:
    """Each is planned on the state that those before it leave."""
    starts = np.append(0, new.lengths.cumsum()).tolist()
    sentence_count = state.corpus.sentence_count

    def tokenisations(batch: Iterable[Block], gain: int) -> Iterator[tuple[range, Tokenisation]]:
        for ours, theirs in batch:
            progress(theirs.start / len(new.lengths))
            spans = [slice(starts[at], starts[at + 1]) for at in theirs]
            yield (
                range(ours.start + gain, ours.stop + gain),
                [
                    list(zip(new.words[at], new.space_after[at].tolist(), strict=True))
                    for at in spans
                ],
            )

    totals = accumulate(starts[theirs.stop] - starts[theirs.start] for _, theirs in blocks)
    swaps: list[Swap] = []
    for _, batch in groupby(blocks, lambda _: next(totals) // _WORDS_A_SWAP):
        state = swaps[-1][0].applied_to(state) if swaps else state
        swaps.append(
            replace_words(state, tokenisations(batch, state.corpus.sentence_count - sentence_count))
        )
    return swaps


def _values(state: ProjectState, sentences: Sentences) -> int:
    return int(np.count_nonzero(sentences.words.rows["tags"][:, : len(state.corrected)]))
