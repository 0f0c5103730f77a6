"""How well the model does on a project, and how many errors its unchecked words hide."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from hmmdesk.errors import HmmdeskError
from hmmdesk.learning.folds import cross_predict, sentences_with
from hmmdesk.learning.inputs import engine_settings
from hmmdesk.learning.lesson import Lesson
from hmmdesk.progress import Progress, stage, unwatched
from hmmdesk.project.decisions import Reviews
from hmmdesk.project.state import ProjectState, TagState
from hmmdesk.project.tagset import NO_TAG
from hmmdesk.translation import tr

FOLDS = 5
LEAST_WORDS = 50
LEAST_REVIEWED = 200
_FAIR = 0.8
"""The share of the checked words that must stand in finished sentences."""
_FINISHED = 0.75
"""The share of a sentence's words that must be checked. Enter passes over some at first."""
_Z = 1.96
_TRUST = 5.0
"""For how many observed errors the model's own doubt stands."""


@dataclass(frozen=True)
class Estimate:
    """A share, with its 95% interval."""

    share: float
    low: float
    high: float


@dataclass(frozen=True)
class Accuracy:
    words: int
    model: Estimate
    looked_up: float
    unseen_words: int
    unseen: float | None
    in_finished: int
    """How many of the words stand in sentences that were read through."""

    @property
    def is_fair(self) -> bool:
        """Single words were picked for some reason, mostly for being hard."""
        return self.in_finished >= _FAIR * self.words


@dataclass(frozen=True, eq=False)
class Survey:
    state: ProjectState
    given: NDArray[np.int32]
    """(words,): the id of the tag that a model gave without seeing its sentence's tags."""
    accuracy: Accuracy | None
    """`None` with too few checked words."""
    suggested: int
    suggested_errors: float | None
    unchecked: int
    disputed: int
    """Of the unchecked tags, those that `given` contradicts."""
    reviewed: int
    """Once unchecked tags, in sentences that have been read through since."""
    unchecked_errors: float | None

    @cached_property
    def confusions(self) -> NDArray[np.int64]:
        """(tag ids, tag ids): checked words, by their tag and the one that they were given."""
        state, size = self.state, self.state.tagset.next_id
        cells = state.tags[state.checked].astype(np.int64) * size + self.given[state.checked]
        return np.bincount(cells, minlength=size * size).reshape(size, size)

    def confused(self, checked: int, given: int, now: ProjectState) -> NDArray[np.int32]:
        """Where the words of one cell of `confusions` are in a state that may be later."""
        state = self.state
        words = state.checked & (state.tags == checked) & (self.given == given)
        return np.sort(now.corpus.find_all(state.corpus.word_ids[words]))


def too_few(what: str) -> HmmdeskError:
    return HmmdeskError(
        # Translators: {what} is such as "A learning curve". The numbers are 50 and 5.
        tr(
            "{what} needs at least {words} checked words in {sentences} sentences, so that some "
            "can be held out while the model learns from the rest. Confirm a few more sentences.",
            what=what,
            words=LEAST_WORDS,
            sentences=FOLDS,
        )
    )


def has_enough(lesson: Lesson, words: NDArray[np.bool_]) -> bool:
    return int(words.sum()) >= LEAST_WORDS and len(sentences_with(lesson.text, words)) >= FOLDS


def survey(lesson: Lesson, reviews: Reviews, progress: Progress = unwatched) -> Survey:
    """Cross-validate a lesson that is at rest."""
    state, labels = lesson.state, lesson.labels
    if lesson.tagger is None or not has_enough(lesson, labels.tags >= 0):
        raise too_few(tr("Measuring the model"))
    settings = engine_settings(state.settings)
    held = cross_predict(lesson.text, labels, settings, FOLDS, stage(progress, 0, 0.95))
    given, checked = lesson.tag_ids[held.tags], state.checked
    right, finished = given == state.tags, _in_finished_sentences(state)
    suggested = (state.tags == NO_TAG) & lesson.offers()
    accuracy = errors = None
    if has_enough(lesson, checked):
        unseen = right[checked & ~held.seen]
        accuracy = Accuracy(
            int(checked.sum()),
            share_by_sentence(state.corpus.starts, checked, right),
            float((held.looked_up == labels.tags)[checked].mean()),
            len(unseen),
            float(unseen.mean()) if len(unseen) else None,
            int((checked & finished).sum()),
        )
        _, chances = lesson.tagger.best(labels, poll=stage(progress, 0.95, 1))
        errors = _expected_errors(chances[suggested], held.chances[checked], right[checked])
    unchecked = state.states == TagState.UNCHECKED.value
    reviewed, hidden = _hidden_errors(state, given, unchecked, finished, reviews)
    counts = int(unchecked.sum()), int((unchecked & ~right).sum())
    return Survey(state, given, accuracy, int(suggested.sum()), errors, *counts, reviewed, hidden)


def share_by_sentence(
    starts: NDArray[np.int64], scored: NDArray[np.bool_], right: NDArray[np.bool_]
) -> Estimate:
    """Wilson's interval, with fewer words as far as errors come together in sentences."""
    sizes, hits = (
        np.diff(np.flatnonzero(w).searchsorted(starts)) for w in (scored, scored & right)
    )
    words, sentences = float(sizes.sum()), np.count_nonzero(sizes)
    share = float(hits.sum()) / words
    variance = float(((hits - share * sizes) ** 2).sum()) / words**2
    if variance:
        words = min(words, share * (1 - share) / variance * (sentences - 1) / sentences)
    centre = share + _Z**2 / (2 * words)
    reach = _Z * (share * (1 - share) / words + (_Z / (2 * words)) ** 2) ** 0.5
    scale = 1 + _Z**2 / words
    return Estimate(share, max(0, (centre - reach) / scale), min(1, (centre + reach) / scale))


def _in_finished_sentences(state: ProjectState) -> NDArray[np.bool_]:
    starts = state.corpus.starts
    lengths, done = np.diff(starts), np.diff(np.flatnonzero(state.checked).searchsorted(starts))
    return np.repeat(done >= _FINISHED * lengths, lengths)


def _expected_errors(
    chances: NDArray[np.float32], held_chances: NDArray[np.float32], right: NDArray[np.bool_]
) -> float:
    """The model's doubt, raised if it made more errors on held-out words than it expected.

    It is never lowered: checked sentences are more like one another than like the rest.
    """
    doubt = float((1 - held_chances).sum(dtype=np.float64))
    scale = max(1, (int(np.count_nonzero(~right)) + _TRUST) / (doubt + _TRUST))
    return float(np.minimum(scale * (1 - chances), 1).sum(dtype=np.float64))


def _hidden_errors(
    state: ProjectState,
    given: NDArray[np.int32],
    unchecked: NDArray[np.bool_],
    finished: NDArray[np.bool_],
    reviews: Reviews,
) -> tuple[int, float | None]:
    """The number of reviewed tags, and the errors among the unchecked ones if they are like those.

    The model cannot tell: it has learnt those very errors. But the person's changes can, taken
    apart for the tags that the model disputes and for the others.
    """
    corpus = state.corpus
    usable = np.isin(reviews.word_ids, corpus.word_ids)
    usable &= np.isin(reviews.old_tags, list(state.tagset.by_id))
    old = np.full(corpus.word_count, NO_TAG, np.int32)
    old[corpus.locate(reviews.word_ids[usable])] = reviews.old_tags[usable]
    read = (old != NO_TAG) & state.checked & finished
    changed, doubted = (old != state.tags)[read], (old != given)[read]
    if len(changed) < LEAST_REVIEWED:
        return len(changed), None
    disputed, errors = (given != state.tags)[unchecked], 0.0
    for kind in (True, False):
        sample = changed[doubted == kind]
        errors += np.count_nonzero(disputed == kind) * (sample if len(sample) else changed).mean()
    return len(changed), float(errors)
