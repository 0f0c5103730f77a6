"""What she and the file have both changed: differences, with the file as their author."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain

import numpy as np

from hmmdesk.formats import Document
from hmmdesk.project.annotators import differences
from hmmdesk.project.annotators.differences import OtherSplit, OtherTag
from hmmdesk.project.history.actions import put_marks
from hmmdesk.project.history.changes import Credit, SwapMarks
from hmmdesk.project.state.corpus import Corpus, DocumentEntry
from hmmdesk.project.state.layers import FIRST, TagState
from hmmdesk.project.state.marks import Mark
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.tagset import NO_TAG
from hmmdesk.project.text_edits.alignment import align
from hmmdesk.project.updating.text import Dispute, MergedText
from hmmdesk.project.updating.values import MergedValues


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


def unsettled_splits(state: ProjectState, entry: DocumentEntry) -> dict[int, OtherSplit]:
    """Those that an earlier version of the file has raised, by the position of the marked word."""
    marked = state.marks.words(Mark.OTHER_SPLIT, state.corpus).tolist()
    splits = {word: differences.other_split(state, word) for word in marked if word in entry.words}
    return {word: split for word, split in splits.items() if split and split.author == entry.name}


def disputed_words(splits: Mapping[int, OtherSplit], entry: DocumentEntry) -> Iterator[int]:
    """Counted from the document's first."""
    for word, split in splits.items():
        groups = align(list(chain(*split.ours)), list(chain(*split.theirs)))
        differing = np.flatnonzero(np.repeat(~groups.same, np.diff(groups.ours)))
        yield word - entry.words.start
        yield from (differing + word - split.offset - entry.words.start).tolist()


def split_marks(
    state: ProjectState,
    entry: DocumentEntry,
    corpus: Corpus,
    merged: MergedText,
    values: Mapping[int, MergedValues],
) -> SwapMarks:
    """One for each run of sentences, since a question lapses when its sentences change."""
    ids = state.corpus.word_ids
    texts: dict[int, str | None] = {int(ids[word]): None for word in unsettled_splits(state, entry)}
    for sentences, disputes in _by_sentences(corpus, merged.disputes):
        offered = _offered(corpus, sentences, disputes, merged)
        places = [at for sentence in offered for _, _, at in sentence]
        later = {
            layer.entry.identity: _spelt(state.on(layer.id), values[layer.id], places)
            for layer in state.layers[1:]
        }
        word = disputes[0].words.start
        split = OtherSplit(
            entry.name,
            [corpus.spell(corpus.words_of(sentence)) for sentence in sentences],
            word - int(corpus.starts[sentences.start]),
            [[(form, space) for form, space, _ in sentence] for sentence in offered],
            _numbered(values[FIRST], places),
            later,
        )
        texts[int(corpus.word_ids[word])] = differences.stored(split)
    return put_marks(state, Mark.OTHER_SPLIT, texts)


def _by_sentences(corpus: Corpus, disputes: Sequence[Dispute]) -> list[tuple[range, list[Dispute]]]:
    runs: list[tuple[range, list[Dispute]]] = []
    for dispute in disputes:
        first, last = corpus.sentence_of(dispute.words[0]), corpus.sentence_of(dispute.words[-1])
        shared = runs and first in runs[-1][0]
        sentences, others = runs.pop() if shared else (range(first, last), [])
        runs.append((range(sentences.start, last + 1), [*others, dispute]))
    return runs


def _offered(
    corpus: Corpus, sentences: range, disputes: Sequence[Dispute], merged: MergedText
) -> list[list[tuple[str, bool, int | None]]]:
    """Her sentences with the file's side of each dispute. Only those words have a place in it."""
    file, opens = merged.matching.new.document, merged.matching.new.opens
    replaced = {word: dispute for dispute in disputes for word in dispute.words}
    offered: list[list[tuple[str, bool, int | None]]] = []
    for words in map(corpus.words_of, sentences):
        for word in words:
            dispute = replaced.get(word)
            if dispute and word != dispute.words.start:
                continue
            if word == words.start:
                offered.append([])
            if dispute is None:
                offered[-1].append((corpus.form(word), bool(corpus.spaces[word]), None))
                continue
            for at in dispute.new:
                if opens[at] and at != dispute.new.start:
                    offered.append([])
                offered[-1].append(_word_of(file, at))
    return offered


def _word_of(file: Document, at: int) -> tuple[str, bool, int]:
    return file.words[at], bool(file.space_after[at]), at


def _numbered(values: MergedValues, places: Sequence[int | None]) -> list[tuple[int, int, None]]:
    return [
        (NO_TAG, TagState.NONE.value, None)
        if at is None
        else (int(values.file_tags[at]), int(values.file_states[at]), None)
        for at in places
    ]


def _spelt(
    state: ProjectState, values: MergedValues, places: Sequence[int | None]
) -> list[tuple[str | None, int, None]]:
    tags, states, _ = zip(*_numbered(values, places), strict=True)
    names = state.tag_names(np.array(tags, np.int32))
    return [(name, tag_state, None) for name, tag_state in zip(names, states, strict=True)]
