"""Why this tag? The numbers of the model that made a suggestion, as sentences."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import exp, log

import numpy as np
from numpy.typing import NDArray

from hmmdesk.engine import Tagger
from hmmdesk.engine.explanation import Feature, Weighing, is_barred, strongest_clue, weigh
from hmmdesk.engine.sparse import Sparse
from hmmdesk.learning.provenance import Source
from hmmdesk.learning.suggestions import Alternative
from hmmdesk.project.state import ProjectState
from hmmdesk.project.tagset import NO_TAG

_SLIGHT = log(1.25)
_WELL_ATTESTED = 3
"""From this many checked tags on, the guess and other casings have little say."""
_TAGS_NAMED = 3
_FEATURES = {
    Feature.ENDING: "its ending {}",
    Feature.BEGINNING: "its beginning {}",
    Feature.LETTERS: "the letters in it",
    Feature.SHAPE: "its shape (capitals, digits, signs)",
    Feature.LENGTH: "its length",
    Feature.COMPANY: "its neighbours throughout the text",
}


@dataclass(frozen=True)
class Reasons:
    first: str
    rival: str
    weighing: Weighing
    sentences: tuple[str, ...]


def reasons(
    source: Source,
    now: ProjectState,
    word: int,
    ranked: Sequence[Alternative],
    isolate: Callable[[str], str] = str,
) -> Reasons | None:
    """For the first of the `ranked` tags, against the stored tag or else the second.

    `isolate` wraps each word and tag, which may run in the other direction.
    """
    lesson = source.lesson
    columns = {tag: at for at, tag in enumerate(lesson.tag_ids.tolist()) if tag in now.tagset.by_id}
    wanted = [*(one.tag_id for one in ranked[:1]), int(now.tags[word])]
    ids = [tag for tag in dict.fromkeys(wanted + [one.tag_id for one in ranked]) if tag in columns]
    if lesson.tagger is None or len(ranked) < 2 or len(ids) < 2:
        return None
    pair = columns[ids[0]], columns[ids[1]]
    weighing = weigh(lesson.tagger, lesson.labels_at(source.state), word, *pair)
    teller = _Teller(lesson.tagger, lesson.state, now, word, lesson.tag_ids, pair, isolate)
    sentences = teller.counts(weighing)
    if is_barred(lesson.tagger, word, pair[1]):
        sentences.append(f"{teller.rival} is a closed class, and takes no new words.")
    else:
        sentences += teller.verdicts(weighing)
    if ranked[0].probability < ranked[1].probability and lesson.tagger.groundwork.plain:
        sentences.append(f"{teller.first} comes first because the best whole path has it.")
    if not teller.counts_are_current():
        sentences.append("This was worked out before your latest tags on this word.")
    return Reasons(teller.first, teller.rival, weighing, tuple(sentences))


class _Teller:
    def __init__(
        self,
        tagger: Tagger,
        counted: ProjectState,
        now: ProjectState,
        word: int,
        tag_ids: NDArray[np.int32],
        pair: tuple[int, int],
        isolate: Callable[[str], str],
    ) -> None:
        self._tagger, self._counted, self._now, self._word = tagger, counted, now, word
        self._tag_ids, self._pair, self._isolate = tag_ids, pair, isolate
        self.first, self.rival = (self._name(int(tag_ids[column])) for column in pair)
        forms = tagger.groundwork.forms
        self._fold = forms.fold_of_word[word : word + 1]
        self._uses = np.flatnonzero(forms.fold_of_word == self._fold[0])
        spellings = forms.spelling[forms.of_word[self._uses]]
        self._spelt_alike = spellings == forms.spelling[forms.of_word[word]]

    def counts(self, weighing: Weighing) -> list[str]:
        state, uses, work = self._counted, self._uses, self._tagger.groundwork
        tags, checked, alike = state.tags[uses], state.checked[uses], self._spelt_alike
        # A word's own unchecked tag has no say in its suggestion.
        unchecked = ~checked & (tags != NO_TAG) & (uses != self._word)
        own, quoted, said = tags[checked & alike], self._quoted(self._word), []
        if len(own):
            pair = self._tag_ids[list(self._pair)].tolist()
            never = " or ".join(self._name(tag) for tag in pair if tag not in own)
            here = " (counting this one)" * bool(state.checked[self._word])
            said.append(
                f"{quoted} is checked as {self._tally(own)}{here}"
                + (f", never as {never}." if never else ".")
            )
        else:
            said.append(f"{quoted} has no checked tag yet.")
        if (unchecked & alike).any():
            said.append(f"Unchecked, it is {self._tally(tags[unchecked & alike])}.")
        if len(own) >= _WELL_ATTESTED:
            return said + self._guidance("The starting model has", work.inherited.lexicon.by_fold)
        for kind, others in (("checked", checked & ~alike), ("unchecked", unchecked & ~alike)):
            if others.any() and not work.plain:
                said.append(f"In other capitals, {kind}, it is {self._tally(tags[others])}.")
        lexicon = self._tagger.decoder.emissions.lexicon
        said += self._guidance("The starting model has", work.inherited.lexicon.by_fold)
        said += self._guidance("The word list has", lexicon.listed)
        said += self._guidance("The named classes have", lexicon.classed)
        return said + ([] if lexicon.known[self._fold[0]] and len(own) else self._guess(weighing))

    def verdicts(self, weighing: Weighing) -> list[str]:
        corpus, word = self._now.corpus, self._word
        words = corpus.words_of(corpus.sentence_of(word))
        before = f"Coming after {self._quoted(word - 1)}" if word > words[0] else "Coming first"
        after = f"Coming before {self._quoted(word + 1)}" if word < words[-1] else "Coming last"
        said = [
            f"The word itself {self._favours(weighing.word)}.",
            f"{before} {self._favours(weighing.before)}.",
            f"{after} {self._favours(weighing.after)}.",
        ]
        if abs(weighing.around) >= _SLIGHT:
            said.append(f"The pattern of capitals here {self._favours(weighing.around)}.")
        if weighing.precedent:
            said.append(f"Keeping to your correction of it {self._favours(weighing.precedent)}.")
        return said

    def counts_are_current(self) -> bool:
        then, now, uses = self._counted, self._now, self._uses
        same = (then.tags[uses] == now.tags[uses]) & (then.checked[uses] == now.checked[uses])
        return bool(same.all())

    def _guess(self, weighing: Weighing) -> list[str]:
        tag, other = self._pair if weighing.word >= 0 else self._pair[::-1]
        if self._tagger.groundwork.plain:
            known = self._tagger.decoder.emissions.lexicon.known[self._fold[0]]
            return [] if known else ["The plain HMM gives a new word the commonest tags."]
        clue = strongest_clue(self._tagger, self._word, tag, other)
        if clue is None or clue.weight < _SLIGHT:
            return []
        what = _FEATURES[clue.feature].format(f"“{self._isolate(clue.letters)}”")
        return [f"The best clue to {self._name(int(self._tag_ids[tag]))} is {what}."]

    def _guidance(self, subject: str, table: Sparse) -> list[str]:
        row = table.take(self._fold)
        tags = self._tag_ids[row.columns[np.argsort(-row.values, kind="stable")]].tolist()
        names = " or ".join(map(self._name, tags[:_TAGS_NAMED]))
        return [f"{subject} it as {names}{', among others' * (len(tags) > _TAGS_NAMED)}."] * bool(
            tags
        )

    def _favours(self, log_odds: float) -> str:
        if abs(log_odds) < _SLIGHT:
            return "makes little difference"
        odds = exp(min(abs(log_odds), 10))
        size = "over 100" if odds > 100 else f"{odds:.0f}" if odds >= 3 else f"{odds:.2g}"
        return f"favours {self.first if log_odds > 0 else self.rival}, {size}\u00a0to\u00a01"

    def _tally(self, tags: NDArray[np.int32]) -> str:
        counts = np.bincount(tags)
        # The two tags at issue are named however rare they are.
        named = np.argsort(-counts, kind="stable")[:_TAGS_NAMED].tolist()
        named += [tag for tag in self._tag_ids[list(self._pair)].tolist() if tag not in named]
        named = [tag for tag in named if tag < len(counts) and counts[tag]]
        parts = [f"{self._name(tag)} {_times(int(counts[tag]))}" for tag in named]
        if rest := len(tags) - int(counts[named].sum()):
            parts.append(f"other tags {_times(rest)}")
        return ", ".join(parts)

    def _name(self, tag_id: int) -> str:
        tag = self._now.tagset.by_id.get(tag_id) or self._counted.tagset.by_id[tag_id]
        return self._isolate(tag.name)

    def _quoted(self, word: int) -> str:
        return f"“{self._isolate(self._now.corpus.form(word)[:40])}”"


def _times(number: int) -> str:
    return {1: "once", 2: "twice"}.get(number, f"{number:,}\u00a0times")
