"""Likely slips: stored tags that held-out predictions or an identical context contradict."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from hmmdesk.engine import Labels, Text
from hmmdesk.engine.inputs.forms import forms_of
from hmmdesk.engine.inputs.repeats import first_places
from hmmdesk.engine.numerics.arrays import Bools, Floats, Ints
from hmmdesk.engine.tagger.held_out import HeldOut, held_out_posteriors
from hmmdesk.learning.model.inputs import engine_settings
from hmmdesk.learning.model.snapshot import labels_of, text_of
from hmmdesk.learning.ways.slip_contexts import Contexts
from hmmdesk.learning.ways.slip_evidence import evidence, witnesses
from hmmdesk.progress import Progress, stage, unwatched
from hmmdesk.project.state.layers import TagState
from hmmdesk.project.state.marks import Mark
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.tagset import NO_TAG

# Scores are log odds that a tag is wrong. The weights were fitted to planted slips for checked
# tags, and to another tagger's mistakes for unchecked ones.
_CHECKED = -2.4
_CHECKED_MARGIN = 0.4
_UNCHECKED_MARGIN = 0.7
_RIVAL_CHANCE = 0.9
_SAME_CONTEXT = 0.7
_SAME_NEIGHBOUR = 0.4
_UNATTESTED = -1.1
_HABIT = 0.5
"""A checked tag that a word has again and again may be a convention, and must not fill the list."""
_LEAST = -1.8
"""The list ends where about one tag in seven is wrong."""
_VERDICT = 1.5
"""What fixing or keeping a tag adds to or takes from the same tag on other uses of the word."""

_STALE_DECISIONS = 20
_STALE_SIBLINGS = 3


@dataclass(frozen=True)
class Slip:
    word: int
    tag_id: int
    suggested_id: int
    evidence: tuple[str, ...]
    """One to three plain sentences."""
    witnesses: tuple[int, ...]
    """Up to three other occurrences that have the suggested tag."""


@dataclass(frozen=True, eq=False)
class Slips:
    """Later states that are passed in must be of the same corpus."""

    state: ProjectState
    """The state in which they were found."""
    _contexts: Contexts
    _words: NDArray[np.intp]
    _suggested: NDArray[np.int32]
    _scores: Floats
    _chances: Floats
    """(slips, 2): of the suggested and of the stored tag."""
    _kinds: Ints
    """The slips of one word type with one stored tag share a number."""
    _unlisted: Ints
    """(types,): the unchecked tags beyond the list that a first decision on each would bring up."""

    def waiting(self, state: ProjectState) -> NDArray[np.intp]:
        """The words that are still to be looked at, likeliest first.

        A fix brings the slips of its kind forward, and a tag that was kept puts them back.
        """
        words, then = self._words, self.state
        marks = state.marks.of(Mark.DISMISSED)
        dismissed = np.isin(state.corpus.word_ids[words], np.fromiter(marks, np.int32, len(marks)))
        fixed = state.tags[words] != then.tags[words]
        settled = fixed | dismissed | (state.states[words] != then.states[words])
        verdicts = np.bincount(self._kinds, np.where(fixed, 1, -1) * settled)
        possible = np.isin(self._suggested, list(state.tagset.by_id))
        left = np.flatnonzero(possible & ~settled)
        scores = self._scores[left] + _VERDICT * np.clip(verdicts[self._kinds[left]], -2, 2)
        # They are in order but for a few, which a stable sort is quick to find.
        return words.take(left[np.argsort(-scores, kind="stable")])

    def about(self, word: int, now: ProjectState | None = None) -> Slip:
        """`word` is one of those that are `waiting`. The evidence counts the tags of `now`."""
        state, word, at = now or self.state, int(word), np.flatnonzero(self._words == word)[0]
        suggested = int(self._suggested[at])
        reasons = evidence(state, self._contexts, word, suggested, tuple(self._chances[at]))
        others = witnesses(state, self._contexts, word, suggested)
        return Slip(word, int(state.tags[word]), suggested, reasons, others)

    def is_stale(self, state: ProjectState) -> bool:
        """Whether so much has been decided since that finding them again would pay."""
        then = self.state
        decided = state.differences(then)
        undone = then.marks.of(Mark.DISMISSED).keys() - state.marks.of(Mark.DISMISSED).keys()
        if undone or len(decided) >= _STALE_DECISIONS:
            return True
        unchecked = then.states[decided] == TagState.UNCHECKED.value
        fixed = decided[unchecked & (state.tags[decided] != then.tags[decided])]
        return bool((self._unlisted[self._contexts.types[fixed]] >= _STALE_SIBLINGS).any())


def find_slips(state: ProjectState, progress: Progress = unwatched) -> Slips:
    """Trains several models, so it belongs on a task's thread."""
    text, labels = text_of(state), labels_of(state)
    judged = state.tags != NO_TAG
    judged[state.marks.words(Mark.DISMISSED, state.corpus)] = False
    settings = engine_settings(state.settings)
    originals = _originals(text, labels, judged, stage(progress, 0, 0.02))
    own = originals == np.arange(len(originals))
    labels = replace(labels, tags=np.where(own, labels.tags, -1), checked=labels.checked & own)
    held_out = held_out_posteriors(
        text, labels, judged & own, settings, stage(progress, 0.02, 0.96)
    )
    progress(0.96)
    contexts = Contexts.of(forms_of(text))
    scores = _scores(labels, contexts, held_out, stage(progress, 0.96, 1))
    progress(1)
    words = held_out.words.astype(np.intp)
    kinds = contexts.types[words].astype(np.int64) * state.tagset.next_id + state.tags[words]
    kinds = np.unique(kinds, return_inverse=True)[1]
    scores -= _HABIT * np.log1p(_places_in_kind(kinds, scores)) * state.checked[words]
    order = np.argsort(-scores, kind="stable")[: np.count_nonzero(scores >= _LEAST)]
    order, listed = _with_repeats(order, words, originals)
    suggested = np.array(list(state.tagset.by_id), np.int32)[held_out.rivals[order]]
    chances = np.stack([held_out.for_rival, held_out.for_stored], axis=1)[order]
    unlisted = _unlisted(state, contexts.types, listed)
    return Slips(state, contexts, listed, suggested, scores[order], chances, kinds[order], unlisted)


def _originals(text: Text, labels: Labels, judged: Bools, progress: Progress) -> Ints:
    """(words,): the word that is judged for each. Mostly that is the word itself.

    A tag that is the same in every copy of a sentence counts once, or it would back itself.
    """
    forms_of(text, progress)
    firsts = first_places(text)
    disputed = np.zeros_like(judged)
    for values in (labels.tags, labels.checked, judged):
        disputed[firsts[values != values[firsts]]] = True
    return np.where(disputed[firsts], np.arange(len(firsts)), firsts)


def _with_repeats(
    order: NDArray[np.intp], words: Ints, originals: Ints
) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """`order` with a place for each copy of its `words` too, and the word at each place."""
    ranks = np.full(len(originals), -1)
    ranks[words[order]] = np.arange(len(order))
    ranks = ranks.take(originals)
    listed = np.flatnonzero(ranks >= 0)
    listed = listed[np.argsort(ranks[listed], kind="stable")]
    return order[ranks[listed]], listed


def _unlisted(state: ProjectState, types: Ints, listed: Ints) -> Ints:
    unchecked = state.states == TagState.UNCHECKED.value
    unchecked[listed] = False
    counts = np.bincount(types[unchecked], minlength=types.max(initial=-1) + 1)
    counts[types[state.checked]] = 0
    return counts


def _places_in_kind(kinds: Ints, scores: Floats) -> Ints:
    """How many of its own kind rank above each."""
    order = np.lexsort((-scores, kinds))
    places = np.empty(len(order), np.int64)
    places[order] = np.arange(len(order)) - kinds[order].searchsorted(kinds[order])
    return places


def _scores(labels: Labels, contexts: Contexts, held_out: HeldOut, progress: Progress) -> Floats:
    """Only checked tags bear witness here: a tagger repeats its mistakes in the same context."""
    words, among = held_out.words, np.flatnonzero(labels.checked)
    checked, tags = labels.checked[words], np.stack([held_out.rivals, labels.tags[words]])
    logs: list[Floats] = []
    for before, after in ((False, False), (True, False), (False, True), (True, True)):
        progress(len(logs) / 4)
        counts = contexts.count(among, labels.tags[among], words, tags, before, after)
        counts[1] -= checked
        logs.append(np.log1p(counts))
    _, left, right, both = (rival - stored for rival, stored in logs)
    margin = np.log(held_out.for_rival / held_out.for_stored)
    scores = _SAME_CONTEXT * both + _SAME_NEIGHBOUR * (left + right)
    scores += np.where(
        checked,
        _CHECKED
        + _CHECKED_MARGIN * margin
        + _RIVAL_CHANCE * np.log(held_out.for_rival)
        + _UNATTESTED * (logs[0][0] == 0),
        _UNCHECKED_MARGIN * margin,
    )
    return np.where((margin > 0) | (both > 0), scores, -np.inf)
