"""Which stretches of a document text edits have changed, and how their words correspond."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from operator import ne

import numpy as np

from hmmdesk.formats.core.document import Document, EditedText
from hmmdesk.formats.core.spans import BATCH, Mask, Offsets, edges_of

_SAMPLE = 1500


@dataclass(frozen=True)
class SentenceRun:
    """Whole sentences, either as the source has them or as they are now."""

    first_word: int
    first_sentence: int
    words: list[str]
    spaces: list[bool]
    sentences: list[range]
    """Counted from `first_word`, like all places in a passage."""

    @property
    def word_span(self) -> slice:
        """Among the document's words."""
        return slice(self.first_word, self.first_word + len(self.words))

    @property
    def sentence_span(self) -> slice:
        return slice(self.first_sentence, self.first_sentence + len(self.sentences))

    @cached_property
    def sentence_of(self) -> list[int]:
        return [number for number, sentence in enumerate(self.sentences) for _ in sentence]

    def opens(self, word: int) -> bool:
        return self.sentences[self.sentence_of[word]].start == word

    def closes(self, word: int) -> bool:
        return self.sentences[self.sentence_of[word]].stop == word + 1


@dataclass(frozen=True)
class WordChange:
    """Some source words and what they have become. An untouched word is a change of one to one."""

    old: range
    new: range
    main: int
    """The new word that inherits the annotation: the first that is not mere punctuation."""

    @property
    def one_to_one(self) -> bool:
        return len(self.old) == len(self.new) == 1


@dataclass(frozen=True)
class EditedPassage:
    """The fewest sentences that can be rewritten without regard to their neighbours."""

    old: SentenceRun
    new: SentenceRun
    changes: list[WordChange]

    @cached_property
    def change_of_old(self) -> list[WordChange]:
        return [change for change in self.changes for _ in change.old]

    @cached_property
    def change_of_new(self) -> list[WordChange]:
        return [change for change in self.changes for _ in change.new]

    @property
    def same_bounds(self) -> bool:
        return len(self.old.sentences) == len(self.new.sentences) == 1

    @property
    def same_places(self) -> bool:
        """Whether words were only respelt or respaced."""
        return self.same_bounds and all(change.one_to_one for change in self.changes)

    def still_opens(self, old: int) -> bool:
        """Whether a new sentence starts exactly where this source word did."""
        change = self.change_of_old[old]
        return change.old.start == old and self.new.opens(change.new.start)

    @cached_property
    def heirs(self) -> list[int]:
        """For each source sentence, the new one that takes over its name and its comments."""
        heirs: list[int] = []
        for sentence in self.old.sentences:
            first = self.new.sentence_of[self.change_of_old[sentence.start].new.start]
            last = self.new.sentence_of[self.change_of_old[sentence[-1]].new[-1]]
            heirs.append(min(last, max(first, heirs[-1] + 1)) if heirs else first)
        return heirs

    def untouched(self, word: int) -> bool:
        change = self.change_of_new[word]
        return change.one_to_one and self.new.words[word] == self.old.words[change.old.start]

    def parent(self, sentence: int) -> int:
        """The source sentence in which a new one starts."""
        return self.old.sentence_of[self.change_of_new[self.new.sentences[sentence].start].old[0]]


def main_word(words: list[str], among: range) -> int:
    return next((at for at in among if any(map(str.isalnum, words[at]))), among.start)


def passages(document: Document, edited: EditedText) -> Iterator[EditedPassage]:
    firsts, lasts = _untangled(document, edited)
    old_edges, new_edges = edges_of(document.lengths), edges_of(edited.lengths)
    old_opens, new_opens = _opens(old_edges)[firsts], _opens(new_edges)
    apart = np.append(True, firsts[1:] > lasts[:-1])
    changed = ~apart | (firsts != lasts) | (old_opens != new_opens)
    changed |= document.space_after[firsts] != edited.space_after
    for start in range(0, len(firsts), BATCH):
        batch = slice(start, start + BATCH)
        sources = map(document.words.__getitem__, firsts[batch].tolist())
        changed[batch] |= np.fromiter(map(ne, sources, edited.words[batch]), np.bool_)
    bounds = np.append(np.flatnonzero(apart & old_opens & new_opens), len(firsts))
    for index in np.flatnonzero(np.logical_or.reduceat(changed, bounds[:-1])).tolist():
        start, end = bounds[index : index + 2].tolist()
        old = _sentence_run(document, old_edges, int(firsts[start]), int(lasts[end - 1]) + 1)
        new = _sentence_run(edited, new_edges, start, end)
        if (old.words, old.spaces, old.sentences) == (new.words, new.spaces, new.sentences):
            continue
        cuts = np.flatnonzero(apart[start:end])
        olds = pairwise([*(firsts[start + cuts] - old.first_word).tolist(), len(old.words)])
        news = [range(*pair) for pair in pairwise([*cuts.tolist(), len(new.words)])]
        changes = [
            WordChange(range(*pair), now, main_word(new.words, now) if len(now) > 1 else now.start)
            for pair, now in zip(olds, news, strict=True)
        ]
        yield EditedPassage(old, new, changes)


def sample_of(document: Document, first: int = 0, end: int | None = None) -> SentenceRun:
    """The first of these sentences, which show the file's habits."""
    edges = edges_of(document.lengths[:end])
    enough = np.searchsorted(edges, edges[first] + _SAMPLE)
    return _sentence_run(document, edges, int(edges[first]), int(edges[: enough + 1][-1]))


def _opens(edges: Offsets) -> Mask:
    opens = np.zeros(edges[-1], np.bool_)
    opens[edges[:-1]] = True
    return opens


def _sentence_run(text: Document | EditedText, edges: Offsets, start: int, end: int) -> SentenceRun:
    first, last = np.searchsorted(edges, [start, end]).tolist()
    sentences = [range(*pair) for pair in pairwise((edges[first : last + 1] - start).tolist())]
    spaces = text.space_after[start:end].tolist()
    return SentenceRun(start, first, text.words[start:end], spaces, sentences)


def _untangled(document: Document, edited: EditedText) -> tuple[Offsets, Offsets]:
    """The origins, with words that were put back by hand paired off with the source's again."""
    firsts, lasts = edited.origins.T.astype(np.int64)
    cuts = np.flatnonzero(np.concatenate([[True], firsts[1:] > lasts[:-1], [True]]))
    starts, ends = cuts[:-1], cuts[1:]
    tangled = (ends - starts > 1) & (lasts[ends - 1] > firsts[starts])
    for start, end in zip(starts[tangled].tolist(), ends[tangled].tolist(), strict=True):
        first, last = int(firsts[start]), int(lasts[end - 1])
        if end - start == last + 1 - first:
            firsts[start:end] = lasts[start:end] = np.arange(first, last + 1)
            continue
        while end - start > 1 and last > first:
            if edited.words[start] == document.words[first]:
                firsts[start] = lasts[start] = first
                start, first = start + 1, first + 1
            elif edited.words[end - 1] == document.words[last]:
                firsts[end - 1] = lasts[end - 1] = last
                end, last = end - 1, last - 1
            else:
                break
        firsts[start:end], lasts[start:end] = first, last
    return firsts, lasts


def joined_like(word: str, values: list[str]) -> str:
    """The lemmas of merged words, with a space between them if the word has one."""
    return (" " * (" " in word)).join(value for value in values if value not in ("", "_"))
