"""What the screen shows for each sentence, and when that may change."""

from collections.abc import Iterable, Mapping
from copy import copy
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from hmmdesk.engine import Labels
from hmmdesk.learning.model.snapshot import Snapshot, is_doubtful
from hmmdesk.learning.suggestions.ranking import RANKS, Decoded, Prepared, Ranked, rank, unranked
from hmmdesk.project.state.corpus import Corpus
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.tagset import NO_TAG, Tag

# About a laptop's screenful, which decodes much faster at once than sentence by sentence.
_BLOCK_WORDS = 160
_CACHED_SENTENCES = 400
_NEARBY_SENTENCES = 40


@dataclass(frozen=True)
class Alternative:
    tag_id: int
    probability: float
    source: str = ""
    """Who proposes it, if it goes before the model's own ranking."""


@dataclass(frozen=True)
class _Unlearning:
    revision: int
    word: int
    counted: bool = False


class Suggestions:
    """Decodes sentences as they are asked for, so what is visible always comes first.

    The sentence under the cursor is held: only the person's own edits change it. Other
    sentences are kept until a snapshot comes, or until `LayeredSuggestions` says to `forget` them.
    """

    def __init__(self, state: ProjectState) -> None:
        self.state = state
        self.snapshot: Snapshot | None = None
        self._labels: Labels | None = None
        self._cache: dict[int, Decoded] = {}
        self._held: int | None = None
        self._held_view: Decoded | None = None
        self._unlearning: _Unlearning | None = None
        self._first: tuple[int | None, Mapping[int, str]] = None, {}
        self._earlier: Suggestions | None = None
        """Those of the text before it was changed, which stand in until it has been learnt."""

    @property
    def lines(self) -> list[int]:
        """The ids of the visible layers for which `on` has suggestions."""
        return [self.state.layer_id]

    @property
    def decoded(self) -> Iterable[int]:
        """The sentences that are kept."""
        return self._cache.keys()

    def on(self, layer_id: int) -> "Suggestions":
        """Those of a corrected layer. These know only their own."""
        return {self.state.layer_id: self}[layer_id]

    def tag(self, tag_id: int) -> Tag | None:
        """What an id stands for, here."""
        return self.state.tagset.by_id.get(tag_id)

    def id_of(self, name: str) -> int:
        tag = self.state.tagset.find(name)
        return tag.id if tag else NO_TAG

    def of(self, sentence: int) -> Decoded:
        if sentence == self._held and self._held_view is not None:
            return self._held_view
        if sentence not in self._cache:
            self._decode_block(sentence)
        return self._cache[sentence]

    def shown(self, sentence: int) -> NDArray[np.int32]:
        """Each word's stored tag, or else its suggestion."""
        span = self._span(sentence)
        stored = self.state.tags[span]
        blank = (stored == NO_TAG) & ~self.state.done[span]
        return np.where(blank, self.of(sentence).suggested, stored)

    def shown_at(self, word: int) -> Tag | None:
        sentence = self.state.corpus.sentence_of(word)
        return self.tag(int(self.shown(sentence)[word - self._span(sentence).start]))

    def doubtful(self, sentence: int) -> NDArray[np.bool_]:
        span, view = self._span(sentence), self.of(sentence)
        return is_doubtful(
            self.state, span, view.suggested, view.probabilities[:, 0], view.beginner
        )

    def alternatives(self, word: int) -> list[Alternative]:
        sentence = self.state.corpus.sentence_of(word)
        view, row = self.of(sentence), word - self._span(sentence).start
        pairs = zip(view.tag_ids[row].tolist(), view.probabilities[row].tolist(), strict=True)
        ranked = {tag: Alternative(tag, share) for tag, share in pairs if tag != NO_TAG}
        word_id, sources = self._first
        if word_id != self.state.corpus.word_ids[word]:
            return list(ranked.values())
        offered = [
            replace(ranked.pop(tag, Alternative(tag, 0)), source=source)
            for tag, source in sources.items()
            if self.tag(tag)
        ]
        return [*offered, *ranked.values()][:RANKS]

    def put_first(self, word_id: int | None, sources: Mapping[int, str]) -> None:
        """Make these tags one word's first alternatives, each with who proposes it."""
        self._first = word_id, sources

    def hold(self, sentence: int | None) -> None:
        """The cursor has entered this sentence: keep what it shows."""
        if sentence != self._held:
            self._held_view = None if sentence is None else self.of(sentence)
            self._held, self._unlearning = sentence, None

    def set_state(self, state: ProjectState) -> None:
        if state.corpus is not self.state.corpus and self.snapshot is not None:
            self._earlier = self._stand_in()
        old, self.state = self.state, state
        self._labels = None
        if state.corpus is not old.corpus:
            self.snapshot = self._held = self._held_view = None
            self._cache = {}
        elif state.settings.blind != old.settings.blind:
            self._cache.clear()
            self._held_view = None if self._held is None else self._fresh(self._held)
        elif state.tagset is not old.tagset:
            self._take_tagset(old)

    def set_snapshot(
        self, snapshot: Snapshot, cursor: int, prepared: Prepared | None = None
    ) -> None:
        self.snapshot, borrowed = snapshot, self._earlier is not None
        self._labels = self._earlier = None
        self._cache.clear()
        if prepared and not self.state.settings.blind:
            views = self._decode(prepared.sentences, prepared.ranked)
            self._cache.update(enumerate(views, prepared.sentences.start))
        if self._held is None or self._held_view is None:
            return
        if self._unlearning and snapshot.state.revision >= self._unlearning.revision:
            self._held_view = self._unlearn(self._held, self._unlearning, snapshot, cursor)
        if borrowed:
            # Where the suggestion stays the same, its figures can be this model's and be explained.
            fresh = self._fresh(self._held)
            same = fresh.suggested == self._held_view.suggested
            self._held_view = self._held_view.taking(fresh, same)
        blank = self._held_view.suggested == NO_TAG
        if blank.all():
            self._held_view = self._fresh(self._held)
        elif blank.any():
            # Behind the cursor a new suggestion would be confirmed without having been read.
            ahead = blank & (self._positions(self._held) >= cursor)
            filled = self._held_view.taking(self._fresh(self._held), ahead)
            brought = ahead & (filled.suggested != NO_TAG)
            self._held_view = replace(filled, changed=filled.changed | brought)

    def decode_after(self, word: int) -> None:
        """A word of the held sentence was corrected: decode the words after it again."""
        if self._held is not None:
            self._renew(self._positions(self._held) > word, marking=True)

    def forget(self, sentences: Iterable[int]) -> None:
        for sentence in sentences:
            self._cache.pop(sentence, None)

    def await_relearning(self, cursor: int) -> None:
        """Let snapshots change the held sentence after all.

        After an undo the model still believes the undone tag, and would keep suggesting it.
        """
        self._unlearning = _Unlearning(self.state.revision, cursor)

    def doubtful_lines(self, word: int) -> list[int]:
        """Those of the `lines` on which the word's value is doubtful."""
        sentence = self.state.corpus.sentence_of(word)
        at = word - self._span(sentence).start
        return [line for line in self.lines if self.on(line).doubtful(sentence)[at]]

    def next_doubtful(self, word: int, forward: bool) -> int | None:
        """The nearest word that way that is doubtful on any line, going round at the text's end."""
        lines, here = [self.on(line) for line in self.lines], self.state.corpus.sentence_of(word)

        def doubtful_in(sentence: int) -> NDArray[np.int64]:
            doubts = np.logical_or.reduce([line.doubtful(sentence) for line in lines])
            return self._positions(sentence).compress(doubts)

        for sentence in _search_order(lines, here, forward):
            words = doubtful_in(sentence)
            if sentence == here:
                words = words[words > word if forward else words < word]
            if len(words):
                return int(words[0 if forward else -1])
        words = doubtful_in(here)
        return int(words[0 if forward else -1]) if len(words) else None

    def lend(
        self, later: Corpus, start: int, tag_ids: NDArray[np.int32], shares: NDArray[np.float64]
    ) -> bool:
        """Fill the rows of a later text's words from `start` on, where this text has the same word.

        Says whether they are a beginner's.
        """
        corpus, beginner = self.state.corpus, False
        for row, word_id in enumerate(later.word_ids[start : start + len(tag_ids)].tolist()):
            word = corpus.find(word_id)
            if word is not None and corpus.form(word) == later.form(start + row):
                sentence = corpus.sentence_of(word)
                view, at = self.of(sentence), word - self._span(sentence).start
                tag_ids[row], shares[row] = view.tag_ids[at], view.probabilities[at]
                beginner = view.beginner
        return beginner

    def _renew(self, words: NDArray[np.bool_], *, marking: bool) -> None:
        """Decode some words of the held sentence again, and perhaps mark those that change."""
        if self._held is not None and (old := self._held_view):
            new = old.taking(self._fresh(self._held), words)
            moved = (new.suggested != old.suggested) & (old.suggested != NO_TAG) & marking
            self._held_view = replace(new, changed=old.changed | moved)

    def _stand_in(self) -> "Suggestions":
        return copy(self)

    def _take_tagset(self, old: ProjectState) -> None:
        self._held_view = self._held_view and self._held_view.within(self.tag)
        self._cache.clear()

    def _unlearn(self, held: int, wait: _Unlearning, snapshot: Snapshot, cursor: int) -> Decoded:
        """The first snapshot renews the sentence. The guesser forgets later, by which time the
        sentence may have been read, so it renews only the word that the cursor is still on."""
        refitted = snapshot.fitted.revision >= wait.revision
        self._unlearning = None if refitted else replace(wait, counted=True)
        if not wait.counted:
            return self._fresh(held)
        word = (self._positions(held) == cursor) & (cursor == wait.word)
        return self.of(held).taking(self._fresh(held), word)

    def _fresh(self, sentence: int) -> Decoded:
        return self._decode(range(sentence, sentence + 1))[0]

    def _decode_block(self, first: int) -> None:
        if len(self._cache) > _CACHED_SENTENCES:
            self._cache.clear()
        corpus = self.state.corpus
        stop = int(corpus.starts.searchsorted(corpus.starts[first] + _BLOCK_WORDS))
        stop = min(stop, corpus.sentence_count)
        stop = next((later for later in range(first + 1, stop) if later in self._cache), stop)
        self._cache.update(enumerate(self._decode(range(first, stop)), first))

    def _decode(self, sentences: range, ranked: Ranked | None = None) -> list[Decoded]:
        corpus, snapshot = self.state.corpus, self.snapshot
        starts = corpus.starts[sentences.start : sentences.stop + 1]
        if ranked:
            tag_ids, probabilities = ranked
        elif snapshot is not None and snapshot.has_model and not self.state.settings.blind:
            tag_ids, probabilities = self._rank(sentences)
        else:
            tag_ids, probabilities = unranked(int(starts[-1] - starts[0]))
        beginner = snapshot is None or snapshot.is_beginner
        if self._earlier and not self.state.settings.blind:
            beginner = self._earlier.lend(corpus, int(starts[0]), tag_ids, probabilities)
        whole = Decoded(tag_ids, probabilities, np.zeros(len(tag_ids), np.bool_), beginner)
        whole = whole.within(self.tag)
        rows = map(slice, starts[:-1] - starts[0], starts[1:] - starts[0])
        return [
            Decoded(whole.tag_ids[at], whole.probabilities[at], whole.changed[at], beginner)
            for at in rows
        ]

    def _rank(self, sentences: range) -> Ranked:
        assert self.snapshot is not None
        self._labels = self._labels or self.snapshot.labels_at(self.state)
        return rank(self.snapshot, self._labels, sentences)

    def _span(self, sentence: int) -> slice:
        words = self.state.corpus.words_of(sentence)
        return slice(words.start, words.stop)

    def _positions(self, sentence: int) -> NDArray[np.int64]:
        span = self._span(sentence)
        return np.arange(span.start, span.stop)


def _search_order(lines: list[Suggestions], here: int, forward: bool) -> list[int]:
    """Nearby sentences, then those that were doubtful when everything was last tagged."""
    starts = lines[0].state.corpus.starts[:-1]
    unfinished, likely = np.zeros((2, len(starts)), np.bool_)
    for line in lines:
        open_words = ~line.state.done
        unfinished |= np.logical_or.reduceat(open_words, starts)
        if line.snapshot is not None:
            open_words &= line.snapshot.likely_doubtful
        likely |= np.logical_or.reduceat(open_words, starts)
    order = (here + np.arange(len(starts)) * (1 if forward else -1)) % len(starts)
    order = order[unfinished[order]]
    return list(order[likely[order] | (np.arange(len(order)) < _NEARBY_SENTENCES)].tolist())
