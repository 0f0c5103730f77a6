"""Finding words by their spelling, tag, state, marks, neighbours and context."""

import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from hmmdesk.formats import ContextKind, LayerKind
from hmmdesk.progress import Progress, unwatched
from hmmdesk.project.concordance.features import bundle_test
from hmmdesk.project.concordance.in_context import (
    ContextPart,
    covered,
    stretches,
)
from hmmdesk.project.concordance.patterns import by_pattern
from hmmdesk.project.sentence_context.lines import GROUPS, PASSAGES, read_contexts
from hmmdesk.project.state.corpus import Corpus, intern
from hmmdesk.project.state.layers import FIRST, TagState
from hmmdesk.project.state.marks import Mark
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.tagset import NO_TAG, NO_VALUE, Tag

# Accents and tone marks have a combining class from here up. Vowel signs and viramas do not.
_ACCENTS_FROM = 200

Positions = NDArray[np.intp]


class Match(Enum):
    WHOLE = auto()
    PREFIX = auto()
    SUFFIX = auto()
    PART = auto()
    PATTERN = auto()
    NOTE = auto()


class Condition(Enum):
    ANY = auto()
    OPEN = auto()
    SUGGESTED = auto()
    DOUBTFUL = auto()
    BLANK = auto()
    UNCHECKED = auto()
    CHECKED = auto()
    CORRECTED = auto()
    FLAGGED = auto()
    NOTED = auto()


@dataclass(frozen=True)
class Term:
    """What one word must be like. An empty part asks nothing."""

    text: str = ""
    match: Match = Match.WHOLE
    tag: int = NO_TAG
    """In the first layer."""
    value: "Term | None" = None
    """What its value is spelt like, if a later layer is searched."""


ANYTHING = Term()
_UNASKED = {Term(match=match) for match in Match if match is not Match.NOTE}


@dataclass(frozen=True)
class Query:
    word: Term = ANYTHING
    before: Term = ANYTHING
    after: Term = ANYTHING
    """Both neighbours are in reading order, and in the word's own sentence."""
    condition: Condition = Condition.ANY
    match_case: bool = False
    context: Term = ANYTHING
    """A text in that `part` of it. Asked alone, it finds the first word of a sentence or group."""
    part: ContextPart = ContextKind.TRANSLATION


@dataclass(frozen=True, eq=False)
class Suggested:
    """The model's view of some words."""

    suggested: NDArray[np.int32]
    doubtful: NDArray[np.bool_]
    unlisted: Sequence[str] = ()
    """Suggested values that the layer lacks. They have the ids -1, -2 and so on."""


def value_of(state: ProjectState, unlisted: Sequence[str], tag_id: int) -> Tag | None:
    return Tag(unlisted[-tag_id - 1], id=tag_id) if tag_id < 0 else state.tagset.by_id.get(tag_id)


class Spellings:
    """A vocabulary in the forms under which the model looks words up."""

    def __init__(self, vocabulary: Sequence[str], normalise: Callable[[str], str]) -> None:
        self._normalise = normalise
        self._cased = [normalise(word) for word in vocabulary]
        self._folded = [word.casefold() for word in self._cased]

    @cached_property
    def ranks(self) -> NDArray[np.int32]:
        """(vocabulary,): places in the alphabet, with accented letters beside the plain ones."""
        keys = [unicodedata.normalize("NFD", word) for word in self._folded]
        places = {key: place for place, key in enumerate(sorted(set(keys)))}
        return np.array([places[key] for key in keys], np.int32)

    @cached_property
    def _folds(self) -> tuple[dict[str, int], NDArray[np.int32]]:
        """Every correction looks its word up, which must not take a walk through the vocabulary."""
        numbers: dict[str, int] = {}
        return numbers, intern(self._folded, numbers)

    def among(self, names: Sequence[str]) -> "Spellings":
        """Other strings, compared in the same way."""
        return Spellings(names, self._normalise)

    def key(self, text: str, match_case: bool) -> str:
        text = self._normalise(text)
        return text if match_case else text.casefold()

    def matching(
        self, term: Term, match_case: bool = False, progress: Progress = unwatched
    ) -> NDArray[np.bool_]:
        """(vocabulary,): whether each form has the term's text."""
        words, wanted = self._cased if match_case else self._folded, self.key(term.text, match_case)
        match term.match:
            case Match.PATTERN:
                found = by_pattern(self._cased, self._normalise(term.text), match_case, progress)
            case Match.PREFIX:
                found = [
                    word.startswith(wanted) and _is_letter_end(word, len(wanted)) for word in words
                ]
            case Match.SUFFIX:
                found = [word.endswith(wanted) for word in words]
            case Match.PART:
                found = [wanted in word and _contains(word, wanted) for word in words]
            case _ if match_case:
                found = [word == wanted for word in words]
            case _:
                numbers, folds = self._folds
                return np.equal(folds, numbers.get(wanted, -1))
        return np.array(found, np.bool_)


def search(
    state: ProjectState,
    query: Query,
    spellings: Spellings,
    guess: Callable[[Positions], Suggested],
    progress: Progress = unwatched,
    guess_first: Callable[[Positions], Suggested] | None = None,
) -> Positions:
    """The words that match, in the text's order. A tag is the one shown, stored or suggested.

    States are those of the layer that `state` is seen from, and `guess` is for that layer.
    """
    corpus = state.corpus
    terms = {0: query.word, -1: query.before, 1: query.after}
    possible = _in_condition(state, query.condition)
    if query.before != ANYTHING:
        possible[corpus.starts[:-1]] = False
    if query.after != ANYTHING:
        possible[corpus.starts[1:] - 1] = False
    if query.context.text:
        found = _in_context(corpus, query, spellings, progress)
        if query.condition is Condition.ANY and set(terms.values()) <= _UNASKED:
            return np.unique(found[:, 0])
        possible &= covered(found, corpus.word_count)
    words = np.flatnonzero(possible)
    for side, term in terms.items():
        if term.match is Match.NOTE:
            words = words[_noted(state, term.text, spellings, query.match_case)[words + side]]
        elif term.text:
            forms = spellings.matching(term, query.match_case, progress)
            if side or term.match is not Match.WHOLE or forms.any():
                words = words[forms.take(corpus.forms.take(words + side))]
            else:
                words = words[np.isin(words, _written_as(corpus, query, spellings, progress))]
    # Last, so that the model is asked about as few words as can be.
    for side, term in terms.items():
        if term.tag != NO_TAG:
            tags, _ = _shown(state.on(FIRST), words + side, guess_first or guess)
            words = words.compress(tags == term.tag)
        if term.value:
            ids, unlisted = _shown(state, words + side, guess)
            names = [*reversed(unlisted), "", *state.tagset.spellings]
            ids += len(unlisted)
            used, fits = np.flatnonzero(np.bincount(ids)), np.zeros(len(names), np.bool_)
            used = used[used != len(unlisted)]
            values = [names[at] or NO_VALUE for at in used.tolist()]
            fits[used] = _fitting(state, values, term.value, spellings, query.match_case, progress)
            words = words.compress(fits.take(ids))
    if query.condition is Condition.DOUBTFUL:
        return words[guess(words).doubtful]
    if query.condition in (Condition.SUGGESTED, Condition.BLANK):
        blank = guess(words).suggested == NO_TAG
        words = words[blank if query.condition is Condition.BLANK else ~blank]
    return words


def _in_context(
    corpus: Corpus, query: Query, spellings: Spellings, progress: Progress
) -> NDArray[np.int64]:
    """A plain text may be any part of what is said. But if A is a speaker, it is not Anna."""

    def fitting(texts: list[str]) -> NDArray[np.bool_]:
        among, term = spellings.among(texts), query.context
        if term.match is not Match.WHOLE:
            return among.matching(term, query.match_case, progress)
        if query.part not in PASSAGES and (whole := among.matching(term, query.match_case)).any():
            return whole
        return among.matching(replace(term, match=Match.PART), query.match_case)

    return stretches(corpus, read_contexts(corpus, progress), query.part, fitting)


def _written_as(
    corpus: Corpus, query: Query, spellings: Spellings, progress: Progress
) -> NDArray[np.int64]:
    """For a word that the text has only in parts: the first of each."""

    def fitting(forms: list[str]) -> NDArray[np.bool_]:
        return spellings.among(forms).matching(query.word, query.match_case)

    return stretches(corpus, read_contexts(corpus, progress), GROUPS, fitting)[:, 0]


def _shown(
    state: ProjectState, words: Positions, guess: Callable[[Positions], Suggested]
) -> tuple[NDArray[np.int32], Sequence[str]]:
    tags = state.tags.take(words)
    blank = np.flatnonzero(tags == NO_TAG)
    guessed = guess(words.take(blank))
    tags[blank] = guessed.suggested
    return tags, guessed.unlisted


def _fitting(
    state: ProjectState,
    values: Sequence[str],
    term: Term,
    spellings: Spellings,
    match_case: bool,
    progress: Progress,
) -> NDArray[np.bool_]:
    if term.match is Match.WHOLE and state.layer.kind is LayerKind.FEATURES:
        return np.array(list(map(bundle_test(term.text, match_case), values)), np.bool_)
    # Two tags may differ only in case.
    match_case |= state.layer.kind is LayerKind.TAG and term.text in state.tagset.by_name
    return spellings.among(values).matching(term, match_case, progress)


def _in_condition(state: ProjectState, condition: Condition) -> NDArray[np.bool_]:
    """(words,): as far as it can be told without the model."""
    if condition in (Condition.FLAGGED, Condition.NOTED):
        marked = np.zeros(state.corpus.word_count, np.bool_)
        kind = Mark.FLAG if condition is Condition.FLAGGED else Mark.NOTE
        marked[state.marks.words(kind, state.corpus)] = True
        return marked
    states = {
        Condition.ANY: list(TagState),
        Condition.OPEN: [TagState.NONE, TagState.UNCHECKED],
        Condition.DOUBTFUL: [TagState.NONE, TagState.UNCHECKED],
        Condition.SUGGESTED: [TagState.NONE],
        Condition.BLANK: [TagState.NONE],
        Condition.UNCHECKED: [TagState.UNCHECKED],
        Condition.CHECKED: [TagState.CHECKED, TagState.CORRECTED],
        Condition.CORRECTED: [TagState.CORRECTED],
    }[condition]
    possible = np.array([one in states for one in TagState]).take(state.states)
    possible[state.untaggable] = condition is Condition.ANY
    return possible


def _noted(
    state: ProjectState, text: str, spellings: Spellings, match_case: bool
) -> NDArray[np.bool_]:
    wanted, notes = spellings.key(text, match_case), state.marks.of(Mark.NOTE)
    ids = [word for word, note in notes.items() if wanted in spellings.key(note, match_case)]
    noted = np.zeros(state.corpus.word_count, np.bool_)
    noted[state.corpus.find_all(np.array(ids, np.int32))] = True
    return noted


def _is_letter_end(word: str, at: int) -> bool:
    """Unicode has no single character for ẹ̀, yet it is no more an ẹ than è is an e."""
    return at == len(word) or unicodedata.combining(word[at]) < _ACCENTS_FROM


def _contains(word: str, part: str) -> bool:
    at = word.find(part)
    while at >= 0 and not _is_letter_end(word, at + len(part)):
        at = word.find(part, at + 1)
    return at >= 0
