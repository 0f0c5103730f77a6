"""What she and the file have both changed: differences, with the file as their author."""

from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from hmmdesk.project.annotators import differences
from hmmdesk.project.annotators.differences import OpenSplit, OtherSplit, OtherTag
from hmmdesk.project.history.actions import put_marks
from hmmdesk.project.history.changes import Credit, SwapMarks
from hmmdesk.project.state.corpus import Corpus, DocumentEntry
from hmmdesk.project.state.layers import FIRST
from hmmdesk.project.state.marks import Mark
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.updating.text import MergedText
from hmmdesk.project.updating.values import MergedValues
from hmmdesk.project.updating.version import opens_of

_Item = TypeVar("_Item")


def tag_marks(
    state: ProjectState, corpus: Corpus, merged: MergedText, values: MergedValues, file: Credit
) -> SwapMarks:
    """What the file says now replaces what it said before. `corpus` is the merged text."""
    earlier = np.isin(corpus.word_ids, list(state.marks.of(Mark.OTHER_TAG)))
    texts = {}
    for word in np.flatnonzero(values.disputed | earlier & values.changed).tolist():
        word_id = int(corpus.word_ids[word])
        rivals = differences.other_tags(state, int(state.corpus.locate(corpus.word_ids[word])))
        rivals = [one for one in rivals if one.author != file.author]
        if values.disputed[word]:
            tag = state.tagset.by_id[int(values.file_tags[merged.new[word]])]
            rivals.append(OtherTag(file.author, file.stamp, tag.id, tag.name))
        texts[word_id] = differences.stored(sorted(rivals, key=lambda rival: rival.author))
    return put_marks(state, Mark.OTHER_TAG, texts)


def disputed_words(state: ProjectState, entry: DocumentEntry) -> set[int]:
    """Those that an earlier version of the file disputes, counted from the document's first."""
    return {
        word - entry.words.start
        for _, splits in _open_splits(state, entry)
        for split in splits
        if split.author == entry.name
        for word in split.words
    }


def split_marks(
    state: ProjectState,
    entry: DocumentEntry,
    corpus: Corpus,
    merged: MergedText,
    values: Mapping[int, MergedValues],
) -> SwapMarks:
    """The file's earlier questions are all asked anew, if they still hold."""
    waiting = {
        word_id: [split.proposal for split in splits if split.author != entry.name]
        for word_id, splits in _open_splits(state, entry)
    }
    file, opens = merged.matching.new.document, merged.matching.new.opens
    our_opens = opens_of(merged.text.lengths)
    for words, new in merged.disputes:
        span = slice(new.start, new.stop)
        wording = list(zip(file.words[span], file.space_after[span].tolist(), strict=True))
        split = OtherSplit(
            entry.name,
            _in_sentences(corpus.spell(words), our_opens[words.start : words.stop]),
            0,
            _in_sentences(wording, opens[span]),
            _offered(values[FIRST].file_tags[span].tolist(), values[FIRST], span),
            {
                layer.entry.identity: _offered(
                    state.on(layer.id).tag_names(values[layer.id].file_tags[span]),
                    values[layer.id],
                    span,
                )
                for layer in state.layers[1:]
            },
            contested=True,
        )
        waiting.setdefault(int(corpus.word_ids[words.start]), []).append(split)
    texts = {word_id: differences.stored(splits) for word_id, splits in waiting.items()}
    return put_marks(state, Mark.OTHER_SPLIT, texts)


def _open_splits(
    state: ProjectState, entry: DocumentEntry
) -> Iterator[tuple[int, list[OpenSplit]]]:
    """With the id of the word that holds them."""
    for word in state.marks.words(Mark.OTHER_SPLIT, state.corpus).tolist():
        if word in entry.words:
            yield int(state.corpus.word_ids[word]), differences.other_splits(state, word)


def _in_sentences(words: list[_Item], opens: NDArray[np.bool_]) -> list[list[_Item]]:
    edges = [0, *(np.flatnonzero(opens[1:]) + 1).tolist(), len(words)]
    return [words[start:stop] for start, stop in pairwise(edges)]


def _offered(tags: list[_Item], values: MergedValues, span: slice) -> list[tuple[_Item, int, None]]:
    states = values.file_states[span].tolist()
    return [(tag, state, None) for tag, state in zip(tags, states, strict=True)]
