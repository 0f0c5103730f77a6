"""Merging one layer: whose value each word gets, and on which words the two must agree."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from hmmdesk.formats import LayerKind
from hmmdesk.progress import Progress
from hmmdesk.project.annotators import differences
from hmmdesk.project.annotators.copies import Copy, Pair
from hmmdesk.project.annotators.differences import OtherTag
from hmmdesk.project.annotators.matching import matching_tags
from hmmdesk.project.annotators.notes import incoming_marks
from hmmdesk.project.annotators.votes import Votes, newer_votes, recorded
from hmmdesk.project.history.actions import decisions, put_marks
from hmmdesk.project.history.changes import Credit, SwapTags
from hmmdesk.project.history.undo_log import How
from hmmdesk.project.layers.consistency import unchecking
from hmmdesk.project.project import Draft
from hmmdesk.project.state.corpus import DocumentEntry
from hmmdesk.project.state.layers import TagState
from hmmdesk.project.state.marks import Mark
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.tagset import NO_TAG

_Words = NDArray[np.int64]


class LayerMerge:
    def __init__(self, draft: Draft, ours: Copy, theirs: Copy, counts: Counter[str]) -> None:
        """Both copies are seen from the layer. `ours` stays as it was before the merge."""
        self.ours, self.theirs = ours, theirs
        self._draft, self._counts = draft, counts
        self._tag_ids = matching_tags(ours, theirs)
        self._here = self._there = np.empty(0, np.int64)
        self._taken = self._disputed = np.empty(0, np.bool_)
        """These four are parallel: the words that both have, and what became of each."""

    @property
    def _state(self) -> ProjectState:
        return self._draft.state.on(self.ours.state.layer_id)

    def compare(self, pairs: Sequence[Pair], progress: Progress) -> None:
        """Merge the words that both have."""
        if not pairs:
            return
        one, other = self.ours.state, self.theirs.state
        verdicts = []
        for done, pair in enumerate(pairs):
            progress(done / len(pairs))
            here, there = pair.words
            differ = one.tags[here] != self._tag_ids[other.tags[there]]
            differ |= other.checked[there] & ~one.checked[here]
            taken, disputed = np.zeros((2, len(here)), np.bool_)
            for at in np.flatnonzero(differ).tolist():
                verdict = self._verdict(int(here[at]), int(there[at]), pair)
                taken[at], disputed[at] = verdict == "take", verdict == "ask"
            verdicts.append((here, there, taken, disputed))
        columns = map(np.concatenate, zip(*verdicts, strict=True))
        self._here, self._there, self._taken, self._disputed = columns
        here, there = self._here[self._taken], self._there[self._taken]
        self._take(here, there, list(map(self._credit, there.tolist())))
        self._dispute()

    def uncheck_later(self, layers: Sequence["LayerMerge"]) -> None:
        """Once all `layers` are compared: a value may now stand under a tag that it never had.

        Either her tag has come over ours, or her value has come under our other tag.
        """
        one, other, here = self.ours.state, self.theirs.state, self._here
        if one.layer.kind is not LayerKind.TAG or len(one.corrected) == 1:
            return
        was, now = one.tags[here], self._state.tags[here]
        corrected = other.states[self._there] == TagState.CORRECTED.value
        moved = self._taken & (was != now) & ((was != NO_TAG) | corrected)
        hers = self._tag_ids[other.tags[self._there]]
        unlike = (hers != NO_TAG) & (hers != now)
        by_id = {layer.ours.state.layer_id: layer for layer in layers}
        for later in one.corrected:
            doubtful = moved
            if merged := by_id.get(later.id):
                doubtful = moved & ~merged._vouched() | unlike & merged._taken
            self._uncheck(later.id, here[doubtful & (now != NO_TAG)])

    def record_votes(self, ours: Votes, theirs: Votes, pairs: Sequence[Pair]) -> None:
        """Once her decisions have come over."""
        for author, words, votes in newer_votes(
            ours, theirs, self._state, self.theirs.state, pairs
        ):
            values = self._our_tags(votes["tag"])
            self._draft.apply([recorded(self._state, author, words, values, votes["time"])])

    def admit_values(self, entry: DocumentEntry) -> None:
        """Before a document of hers is added."""
        self._our_tags(self.theirs.state.tags[entry.words.start : entry.words.stop])

    def copy(self, pair: Pair) -> None:
        """Give a document that has just been added her values."""
        state, other, (here, there) = self._state, self.theirs.state, pair.words
        differ = state.tags[here] != self._tag_ids[other.tags[there]]
        differ |= (state.states[here] != other.states[there]) | self.theirs.decided[there]
        # What she only imported is nobody's decision, or her next one would contradict it.
        silent = How.SETTING if pair.theirs.id in self.theirs.traced else How.IMPORT
        credits = [self._credit(partner, silent) for partner in there[differ].tolist()]
        self._take(here[differ], there[differ], credits)

    def take_marks(self, pair: Pair, *kinds: Mark) -> None:
        for kind in kinds:
            texts = incoming_marks(self._state, self.ours, self.theirs, pair, kind)
            self.mark(kind, texts)
            self._counts["marks"] += len(texts) * (kind in (Mark.FLAG, Mark.NOTE))

    def mark(self, kind: Mark, texts: Mapping[int, str | None]) -> None:
        change = put_marks(self._state, kind, texts)
        if change.before or change.after:
            self._draft.apply([change])

    def is_news(self, partner: int) -> bool:
        credit = self.theirs.last_credit(partner)
        return credit is not None and credit not in self.ours.all_credits

    def numbered(self, words: Sequence[int | None]) -> list[tuple[int, int, Credit | None]]:
        """For `OtherSplit.tags`. A word that is not hers is `None`."""
        other = self.theirs.state
        self._our_tags(other.tags[[at for at in words if at is not None]])
        return [
            (NO_TAG if at is None else int(self._tag_ids[other.tags[at]]), *self._standing(at))
            for at in words
        ]

    def spelt(self, words: Sequence[int | None]) -> list[tuple[str | None, int, Credit | None]]:
        """For `OtherSplit.later`."""
        return [(None if at is None else self._name(at), *self._standing(at)) for at in words]

    def _standing(self, partner: int | None) -> tuple[int, Credit | None]:
        if partner is None:
            return TagState.NONE.value, None
        return int(self.theirs.state.states[partner]), self.theirs.last_credit(partner)

    def _name(self, partner: int) -> str | None:
        """Our name for her value, if we have one."""
        other, tag_id = self.theirs.state, int(self.theirs.state.tags[partner])
        tag = self._state.tagset.by_id.get(self._tag_ids[tag_id]) or other.tagset.by_id.get(tag_id)
        return tag.name if tag else None

    def _verdict(self, word: int, partner: int, pair: Pair) -> str:
        ours, theirs = self.ours, self.theirs
        mine, hers = ours.last_credit(word), theirs.last_credit(partner)
        # Without a decision a tag is the common source's, unless the history was left out.
        if hers is None and pair.same_source and pair.theirs.id in theirs.traced:
            return "keep"
        if ours.has_seen(word, self._credit(partner).stamp):
            return "keep"
        untouched = mine is None and pair.same_source and pair.ours.id in ours.traced
        if hers and (untouched or (mine and theirs.has_seen(partner, mine.stamp))):
            return "take"
        if not theirs.state.checked[partner]:
            return "keep"
        if not ours.state.checked[word]:
            # A tag that we cleared is not brought back by one that has no date.
            return "keep" if mine and not hers else "take"
        return "keep" if ours.has_seen(word, self._rival(partner).opinion) else "ask"

    def _take(self, here: _Words, there: _Words, credits: Sequence[Credit]) -> None:
        if len(here):
            other = self.theirs.state
            tags = self._our_tags(other.tags[there])
            change = decisions(self._state, here, NO_TAG, tags, other.states[there])
            self._draft.apply([replace(change, credits=credits)])
            self._counts["decisions"] += sum(one.how != How.SETTING for one in credits)

    def _dispute(self) -> None:
        """What the colleague says now replaces what she said at an earlier merge."""
        self._our_tags(self.theirs.state.tags[self._there[self._disputed]])
        state, texts = self._state, {}
        earlier = np.isin(self._here, state.marks.words(Mark.OTHER_TAG, state.corpus))
        for at in np.flatnonzero(earlier | self._disputed).tolist():
            word, hers = int(self._here[at]), self._rival(int(self._there[at]))
            rivals = [
                one for one in differences.other_tags(state, word) if one.author != hers.author
            ]
            rivals += [hers] * bool(self._disputed[at])
            rivals.sort(key=lambda rival: rival.author)
            texts[int(state.corpus.word_ids[word])] = differences.stored(rivals)
        self.mark(Mark.OTHER_TAG, texts)

    def _vouched(self) -> NDArray[np.bool_]:
        """The words whose value she has checked too, or that we shall be asked about anyway."""
        other, there = self.theirs.state, self._there
        same = self._state.tags[self._here] == self._tag_ids[other.tags[there]]
        return np.asarray(same & other.checked[there] | self._disputed)

    def _uncheck(self, layer_id: int, words: _Words) -> None:
        """In one layer, as if the words had just been corrected to the tags that they have."""
        if len(words):
            state = self._state
            change = decisions(state, words, NO_TAG, state.tags[words], TagState.CORRECTED)
            self._draft.apply(unchecking(state, change, state.by_id.keys() - {layer_id}))

    def _rival(self, partner: int) -> OtherTag:
        credit, other = self._credit(partner), self.theirs.state
        tag_id = int(other.tags[partner])
        name = other.tagset.by_id[tag_id].name if tag_id != NO_TAG else ""
        return OtherTag(credit.author, credit.stamp, int(self._tag_ids[tag_id]), name)

    def _credit(self, partner: int, silent: How = How.IMPORT) -> Credit:
        """Where her history is silent, the tag stands in for the time, so that a change shows."""
        unknown = Credit(self.theirs.author, f"#{self.theirs.state.tags[partner]}", silent.value)
        return self.theirs.last_credit(partner) or unknown

    def _our_tags(self, tags: NDArray[np.int32]) -> NDArray[np.int32]:
        """The colleague's values by our ids. Those that we lack join the tagset."""
        by_id, state = self.theirs.state.tagset.by_id, self._state
        lacking = [by_id[tag] for tag in np.unique(tags[self._tag_ids[tags] < 0]).tolist()]
        if admitted := state.tagset.admit(lacking):
            self._draft.apply([SwapTags((), tuple(admitted), state.layer_id)])
            self._counts["tags"] += len(admitted) * (state.layer.kind is LayerKind.TAG)
        found = map(self._state.tagset.find, (tag.name for tag in lacking))
        self._tag_ids[[tag.id for tag in lacking]] = [tag.id for tag in filter(None, found)]
        return self._tag_ids[tags]
