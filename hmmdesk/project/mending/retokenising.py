"""Splitting a plain text into words and sentences again, with other options."""

from dataclasses import dataclass, replace
from itertools import count

import numpy as np

from hmmdesk.formats import Document, ReadOptions, read_bytes
from hmmdesk.progress import Progress, stage, unwatched
from hmmdesk.project.actions import change_settings
from hmmdesk.project.alignment import align
from hmmdesk.project.corpus import DocumentEntry
from hmmdesk.project.exchange.importing import remember_reading
from hmmdesk.project.exchange.reading import Reader
from hmmdesk.project.history import Action, How
from hmmdesk.project.marks import BY_HAND
from hmmdesk.project.mending.text_edits import Replacement, reworded, swap_sentences
from hmmdesk.project.sentences import sentence_at
from hmmdesk.project.state import ProjectState
from hmmdesk.project.tagset import NO_TAG
from hmmdesk.translation import tr

_EXAMPLES = 50


@dataclass(frozen=True)
class Retokenising:
    """What another way of splitting would do."""

    action: Action | None
    sentences: int
    """How many of the present sentences it changes."""
    tags_lost: int
    left_alone: int
    """Sentences that it would change, had they not been mended by hand."""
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
    spaced = list(zip(new.words, new.space_after.tolist(), strict=True))
    mended = {corpus.sentence_of(at) for kind in BY_HAND for at in state.marks.words(kind, corpus)}
    ids, left_alone = count(corpus.next_word), 0
    replacements: list[Replacement] = []
    for ours, theirs in groups.blocks(corpus.starts_in(entry), starts):
        progress(0.6 + 0.4 * ours.start / len(entry.sentences))
        sentences = entry.sentences[ours.start : ours.stop]
        if mended.isdisjoint(sentences):
            wording = [spaced[starts[at] : starts[at + 1]] for at in theirs]
            replacements.append(reworded(state, sentences, wording, ids))
        else:
            left_alone += len(sentences)
    if not replacements:
        return Retokenising(None, 0, 0, left_alone, ())
    label = tr("Split {document} into words again", document=entry.name)
    remembering = change_settings(state, label, remember_reading(state.settings, [new]))
    swap, moves = swap_sentences(state, replacements)
    changes = (swap, *moves, *(remembering.changes if remembering else ()))
    return Retokenising(
        Action(label, How.TEXT, changes),
        sum(len(sentences) for sentences, _ in replacements),
        sum(_tags_lost(state, replacement) for replacement in replacements),
        left_alone,
        tuple(
            (
                [corpus.spell(corpus.words_of(sentence)) for sentence in sentences],
                [[word.form for word in words] for words in instead],
            )
            for sentences, instead in replacements[:_EXAMPLES]
        ),
    )


def _tags_lost(state: ProjectState, replacement: Replacement) -> int:
    sentences, instead = replacement
    had = sum(word.tag != NO_TAG for at in sentences for word in sentence_at(state, at).words)
    return had - sum(word.tag != NO_TAG for words in instead for word in words)
