"""The three-way merge of words and sentence breaks.

`base` is the file as imported, `new` the file as it is, and `ours` the document with her edits.
"""

from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hmmdesk.formats import Document, EditedPassage, EditedText, passages
from hmmdesk.progress import Progress
from hmmdesk.project.updating.matching import Matching
from hmmdesk.project.updating.sentences import SentenceMatcher
from hmmdesk.project.updating.version import Version, opens_of, text_of

NOWHERE = -1


class Dispute(NamedTuple):
    """Words that both have changed, differently. Hers stand until she has settled it."""

    words: range
    """In the merged text."""
    new: range


@dataclass(frozen=True, eq=False)
class MergedText:
    text: EditedText
    """Its origins are in the new file."""
    ours: NDArray[np.int32]
    base: NDArray[np.int32]
    new: NDArray[np.int32]
    """(words,) each: the word whose values each continues in that version, or `NOWHERE`."""
    disputes: list[Dispute]
    lost_edits: list[tuple[range, range]]
    """Her words, and those of the base that they replaced, where the file has them no more."""
    lost_breaks: list[int]
    """Her words at which she joined or split sentences that the file no longer has together."""
    matching: Matching


class _Edit(NamedTuple):
    """Her words, to go in the place of some of the file's."""

    new: range
    ours: range
    origins: NDArray[np.int32]
    disputed: bool


def merge_text(
    base: Document, ours: EditedText, new: Document, unsettled: Set[int], progress: Progress
) -> MergedText:
    """`unsettled` are her words that an earlier version of the file still disputes."""
    matching = Matching(Version(base), Version(new))
    edited = list(passages(base, ours))
    # A file that she has exported to has her sentences, however unlike the old ones they are.
    all_hers = ours.words == new.words and np.array_equal(ours.lengths, new.lengths)
    for passage in edited:
        start = passage.new.first_word if all_hers else _place_in_file(matching, passage)
        if start is not None:
            for change in passage.changes:
                old = _shifted(change.old, passage.old.first_word)
                matching.put(old, _shifted(change.new, start))
    SentenceMatcher(matching).match(progress)
    return _TextMerge(matching, ours, edited).merged(unsettled)


def _place_in_file(matching: Matching, passage: EditedPassage) -> int | None:
    """Where her sentences begin, if the file has them instead of the old ones and only once."""
    old, new, hers = matching.old, matching.new, passage.new
    texts = [text_of(hers.words[one.start : one.stop]) for one in hers.sentences]
    at = None if texts[0] in old.unique else new.unique.get(texts[0])
    still_there = all(text in new.unique for text in old.texts[passage.old.sentence_span])
    if at is None or still_there or new.texts[at : at + len(texts)] != texts:
        return None
    start = int(new.edges[at])
    return None if matching.taken[start : start + len(hers.words)].any() else start


class _TextMerge:
    def __init__(self, matching: Matching, ours: EditedText, edited: list[EditedPassage]) -> None:
        self._matching, self._ours = matching, ours
        self._base, self._new = matching.old, matching.new
        self._origins, self._changed = _untangled(ours, edited)
        self._our_opens = opens_of(ours.lengths)
        self._opens = self._new.opens.copy()
        """By the file's words, with her breaks."""
        self._edited = edited

    def merged(self, unsettled: Set[int]) -> MergedText:
        lost_breaks = list(chain.from_iterable(map(self._move_breaks, self._edited)))
        edits, lost_edits = [], []
        for base, ours in self._zones():
            if edit := self._edit(base, ours, unsettled=not unsettled.isdisjoint(ours)):
                edits.append(edit)
            else:
                lost_edits.append((ours, base))
        edits.sort(key=lambda edit: edit.new.start)
        text, ours_at, disputes = self._spliced(edits)
        new_at = text.origins[:, 0].copy()
        base_at = np.where(ours_at == NOWHERE, NOWHERE, self._origins[ours_at, 0])
        # The parts of a word that she split have no values in the base, once the file has them too.
        base_at[_regrouped(self._origins)[ours_at] & ~_regrouped(text.origins)] = NOWHERE
        for words, new in disputes:
            if max(len(words), len(new)) > 1:
                new_at[words.start : words.stop] = base_at[words.start : words.stop] = NOWHERE
        lost = lost_edits, lost_breaks
        return MergedText(text, ours_at, base_at, new_at, disputes, *lost, self._matching)

    def _move_breaks(self, passage: EditedPassage) -> Iterator[int]:
        """Gives her words at which that cannot be done."""
        first, spans = passage.old.first_word, self._matching.spans[passage.old.word_span]
        for change in passage.changes[1:]:
            opens = passage.new.opens(change.new.start)
            if opens == self._base.opens[first + change.old.start]:
                continue
            before = [stop - 1 for _, stop in spans[: change.old.start].tolist() if stop][-1:]
            after = [start for start, stop in spans[change.old.start :].tolist() if stop][:1]
            sentences = [self._new.sentence_of(word) for word in before + after]
            apart = sentences[1] - sentences[0] if len(sentences) == 2 else None
            if opens and apart == 0 and before < after:
                self._opens[after] = True
            elif not opens and apart == 1:
                self._opens[self._new.edges[sentences[1]]] = False
            elif apart is None or opens == (apart == 0):
                yield passage.new.first_word + change.new.start

    def _zones(self) -> Iterator[tuple[range, range]]:
        """Her changed words, with those that the file has changed together with them.

        Each is given in the base, and in her text.
        """
        spans, gone, firsts = self._matching.spans, self._matching.gone, self._origins[:, 0]
        apart = np.append(True, (spans[1:, 0] != spans[:-1, 0]) | gone[1:] | gone[:-1])
        begins = np.zeros(len(spans), np.bool_)
        begins[firsts] = True
        cuts = np.append(np.flatnonzero(apart & begins), len(spans))
        zones = np.unique(cuts.searchsorted(firsts[self._changed], "right"))
        edges = np.column_stack([cuts[zones - 1], cuts[zones]])
        for base, ours in zip(edges.tolist(), firsts.searchsorted(edges).tolist(), strict=True):
            yield range(*base), range(*ours)

    def _edit(self, base: range, ours: range, *, unsettled: bool) -> _Edit | None:
        if (new := self._in_file(base)) is None:
            return None
        if alike := self._finding(self._ours.words[ours.start : ours.stop], new):
            self._matching.taken[alike.start : alike.stop] = True
            return _Edit(alike, ours, np.column_stack([alike, alike]).astype(np.int32), False)
        if _divided(self._base, base) == _divided(self._new, new):
            origins = self._origins[ours.start : ours.stop] + (new.start - base.start)
            return _Edit(new, ours, origins, unsettled)
        return _Edit(new, ours, np.full((len(ours), 2), (new[0], new[-1]), np.int32), True)

    def _in_file(self, base: range) -> range | None:
        """The words that stand in their place, unless they have gone, or gone separate ways."""
        spans = self._matching.spans[base.start : base.stop].tolist()
        pieces = list(dict.fromkeys(range(*span) for span in spans if span[1]))
        if not pieces:
            return None
        whole = range(pieces[0].start, pieces[-1].stop)
        in_order = pieces == sorted(pieces, key=lambda piece: piece.start)
        others = self._matching.taken[whole.start : whole.stop].sum() - sum(map(len, pieces))
        return whole if in_order and not others else None

    def _finding(self, words: list[str], new: range) -> range | None:
        """Where the file has her words. Some of them may have looked like an insertion."""
        for start in range(new.start, max(0, new.stop - len(words)) - 1, -1):
            found = range(start, start + len(words))
            if self._new.document.words[start : found.stop] == words and not any(
                self._matching.taken[at] for at in found if at not in new
            ):
                return found
        return None

    def _spliced(self, edits: list[_Edit]) -> tuple[EditedText, NDArray[np.int32], list[Dispute]]:
        new, matching = self._new.document, self._matching
        plain = np.flatnonzero(~self._changed & matching.kept[self._origins[:, 0]])
        ours_at = np.full(len(new.words), NOWHERE, np.int32)
        ours_at[matching.spans[self._origins[plain, 0], 0]] = plain
        own = np.arange(len(new.words), dtype=np.int32)
        columns = ours_at, np.column_stack([own, own]), self._opens, new.space_after
        pieces: list[Sequence[NDArray[Any]]] = []
        words: list[str] = []
        disputes, done = [], 0
        for edit in edits:
            pieces.append([column[done : edit.new.start] for column in columns])
            words += new.words[done : edit.new.start]
            if edit.disputed:
                disputes.append(Dispute(range(len(words), len(words) + len(edit.ours)), edit.new))
            hers = np.array(edit.ours, np.int32)
            opens, spaces = self._our_opens[hers], self._ours.space_after[hers]
            opens[0], spaces[-1] = self._opens[edit.new[0]], new.space_after[edit.new[-1]]
            pieces.append([hers, edit.origins, opens, spaces])
            words += self._ours.words[edit.ours.start : edit.ours.stop]
            done = edit.new.stop
        pieces.append([column[done:] for column in columns])
        words += new.words[done:]
        ours_at, origins, opens, spaces = map(np.concatenate, zip(*pieces, strict=True))
        lengths = np.diff(np.flatnonzero(opens), append=len(words)).astype(np.int32)
        return EditedText(words, lengths, spaces, origins), ours_at, disputes


def _untangled(
    ours: EditedText, edited: Sequence[EditedPassage]
) -> tuple[NDArray[np.int32], NDArray[np.bool_]]:
    """Her words' origins, the same for all the words of one change, and which she has changed."""
    # How many words of the base each word uses up.
    sizes = np.ones(len(ours.words), np.int32)
    changed = np.zeros(len(ours.words), np.bool_)
    for passage in edited:
        for change in passage.changes:
            if not passage.untouched(change.new.start):
                words = _shifted(change.new, passage.new.first_word)
                changed[words.start : words.stop], sizes[words.start : words.stop] = True, 0
                sizes[words.start] = len(change.old)
    stops = sizes.cumsum()
    firsts = np.maximum.accumulate(np.where(sizes > 0, stops - sizes, 0))
    return np.column_stack([firsts, stops - 1]).astype(np.int32), changed


def _regrouped(origins: NDArray[np.int32]) -> NDArray[np.bool_]:
    """(words,): those that were split or merged."""
    firsts, lasts = origins.T
    shared = firsts[1:] == firsts[:-1]
    return np.asarray((firsts != lasts) | np.append(shared, False) | np.append(False, shared))


def _divided(version: Version, words: range) -> tuple[list[str], list[bool]]:
    spelt = version.document.words[words.start : words.stop]
    return spelt, version.opens[words.start + 1 : words.stop].tolist()


def _shifted(words: range, by: int) -> range:
    return range(words.start + by, words.stop + by)
