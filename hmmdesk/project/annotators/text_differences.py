"""Where two copies divide or spell a text differently: which of the changes are the colleague's."""

from collections.abc import Iterator
from functools import cached_property
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from hmmdesk.formats import Document
from hmmdesk.project.annotators.copies import Copy, Pair
from hmmdesk.project.state.corpus import Corpus
from hmmdesk.project.state.marks import BY_HAND, Mark
from hmmdesk.project.text_edits.alignment import Block, align


class Proposed(NamedTuple):
    form: str
    space: bool
    theirs: int | None
    """Its position in the colleague's corpus, if it is hers and not ours."""


def blocks(pair: Pair, ours: Corpus, theirs: Corpus) -> Iterator[Block]:
    """The sentences that differ, as positions in each corpus."""
    for one, other in pair.groups.blocks(ours.starts_in(pair.ours), theirs.starts_in(pair.theirs)):
        yield Block(
            pair.ours.sentences[one.start : one.stop],
            pair.theirs.sentences[other.start : other.stop],
        )


class Divisions:
    def __init__(self, ours: Copy, theirs: Copy, pair: Pair) -> None:
        self._ours, self._theirs, self._pair = ours.state.corpus, theirs.state.corpus, pair
        self._marks = theirs.state.marks
        self._seen = {text for _, kind, text in ours.past_marks if kind in BY_HAND}
        self._seen.update(*(ours.state.marks.of(kind).values() for kind in BY_HAND))

    def proposal(self, block: Block) -> list[list[Proposed]]:
        """Our sentences with her changes in them. Our own changes stay where she has made none."""
        ours, theirs = self._ours, self._theirs
        mine, hers = _words(ours, block.ours), _words(theirs, block.theirs)
        groups = align(ours.spell(mine), theirs.spell(hers))
        edges = pairwise((groups.ours + mine.start).tolist())
        other_edges = pairwise((groups.theirs + hers.start).tolist())
        sentences: list[list[Proposed]] = []
        for same, one, other in zip(groups.same.tolist(), edges, other_edges, strict=True):
            take = not same and self._has_changed(range(*other))
            corpus, words = (theirs, range(*other)) if take else (ours, range(*one))
            breaks = [_begins(corpus, word) for word in words]
            if one[0] < one[1] and other[0] < other[1]:
                moved = self._has_moved_break(other[0])
                breaks[0] = _begins(theirs, other[0]) if moved else _begins(ours, one[0])
            for word, begins in zip(words, breaks, strict=True):
                if begins or not sentences:
                    sentences.append([])
                space = bool(corpus.spaces[word])
                sentences[-1].append(Proposed(corpus.form(word), space, word if take else None))
        return sentences

    @cached_property
    def _source(self) -> Document | None:
        """The text that both began with, if there is one."""
        if not self._pair.same_source:
            return None
        one, other = self._pair.ours.as_imported(), self._pair.theirs.as_imported()
        alike = one.words == other.words and np.array_equal(one.lengths, other.lengths)
        return one if alike else None

    @cached_property
    def _source_starts(self) -> set[int]:
        return {0, *(self._source.lengths.cumsum().tolist() if self._source else ())}

    def _has_changed(self, words: range) -> bool:
        if stamps := self._stamps(Mark.EDITED, words):
            return not stamps <= self._seen
        if self._source is None:
            return True
        origins = self._theirs.origins[words.start : words.stop].tolist()
        read = chain.from_iterable(self._source.words[first : last + 1] for first, last in origins)
        return list(read) != self._theirs.spell(words)

    def _has_moved_break(self, word: int) -> bool:
        """Whether she has made or removed a sentence break before the word."""
        if stamps := self._stamps(Mark.EDITED_BREAK, range(word, word + 1)):
            return not stamps <= self._seen
        began = int(self._theirs.origins[word, 0]) in self._source_starts
        return self._source is None or began != _begins(self._theirs, word)

    def _stamps(self, kind: Mark, words: range) -> set[str]:
        marks, ids = self._marks.of(kind), self._theirs.word_ids[words.start : words.stop]
        return {marks[word_id] for word_id in ids.tolist() if word_id in marks}


def _words(corpus: Corpus, sentences: range) -> range:
    return range(corpus.starts[sentences.start], corpus.starts[sentences.stop])


def _begins(corpus: Corpus, word: int) -> bool:
    return corpus.words_of(corpus.sentence_of(word)).start == word
