"""Why this tag? The numbers of the model that made a suggestion, as sentences."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import exp, log

import numpy as np
from numpy.typing import NDArray

from hmmdesk.engine import Tagger
from hmmdesk.engine.explanation import Feature, Weighing, is_barred, strongest_clue, weigh
from hmmdesk.engine.sparse import Sparse
from hmmdesk.learning.lesson import Lesson
from hmmdesk.learning.provenance import Source
from hmmdesk.learning.suggestions import Alternative
from hmmdesk.project.state import ProjectState
from hmmdesk.project.tagset import NO_TAG

_SLIGHT = log(1.25)
_WELL_ATTESTED = 3
"""From this many checked tags on, the guess and other casings have little say."""
_TAGS_NAMED = 3
_LONGEST_NAME = 14
"""A longer name would bury the sentences, so the tag goes by its rank."""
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
    title: str
    weighing: Weighing
    sentences: tuple[str, ...]


def reasons(
    source: Source,
    now: ProjectState,
    word: int,
    uses: NDArray[np.intp],
    ranked: Sequence[Alternative],
    isolate: Callable[[str], str] = str,
) -> Reasons | None:
    """For the first of the `ranked` tags, against the stored tag or else the second.

    `uses` come from `uses_of`. `isolate` wraps each word and tag, which may run right to left.
    """
    lesson = source.lesson
    columns = {tag: at for at, tag in enumerate(lesson.tag_ids.tolist()) if tag in now.tagset.by_id}
    wanted = [*(one.tag_id for one in ranked[:1]), int(now.tags[word])]
    ids = [tag for tag in dict.fromkeys(wanted + [one.tag_id for one in ranked]) if tag in columns]
    if lesson.tagger is None or len(ranked) < 2 or len(ids) < 2:
        return None
    pair = columns[ids[0]], columns[ids[1]]
    weighing = weigh(lesson.tagger, lesson.labels_at(source.state), word, *pair)
    aliases = {int(now.tags[word]): "its stored tag"}
    aliases |= {one.tag_id: f"tag\u00a0{rank}" for rank, one in enumerate(ranked[:_TAGS_NAMED], 1)}
    teller = _Teller(lesson.tagger, lesson, now, word, pair, aliases, isolate)
    sentences = teller.counts(uses, weighing)
    if is_barred(lesson.tagger, word, pair[1]):
        sentences.append(f"As a closed class, {teller.rival} takes no new words.")
    else:
        sentences += teller.verdicts(weighing)
    proposed = bool(ranked[0].source)
    if (
        lesson.tagger.groundwork.plain
        and not proposed
        and ranked[0].probability < ranked[1].probability
    ):
        sentences.append(f"The best whole path has {teller.first}, so it comes first.")
    if _differ(lesson.state, now, uses):
        sentences.append("This was worked out before your latest tags on this word.")
    # A tag that a queue has put first need not be the model's choice.
    title = "The model on {} and {}" if proposed else "Why {}, not {}"
    return Reasons(title.format(teller.first, teller.rival), weighing, tuple(sentences))


class _Teller:
    def __init__(
        self,
        tagger: Tagger,
        lesson: Lesson,
        now: ProjectState,
        word: int,
        pair: tuple[int, int],
        aliases: dict[int, str],
        isolate: Callable[[str], str],
    ) -> None:
        self._tagger, self._counted, self._now, self._word = tagger, lesson.state, now, word
        self._tag_ids, self._pair, self._isolate = lesson.tag_ids, pair, isolate
        self._aliases = aliases
        self.first, self.rival = (self._name(int(lesson.tag_ids[column])) for column in pair)
        self._fold = tagger.groundwork.forms.fold_of_word[word : word + 1]

    def counts(self, uses: NDArray[np.intp], weighing: Weighing) -> list[str]:
        work, quoted = self._tagger.groundwork, self._quoted(self._word)
        (unchecked, checked), other_casings = self._count(uses)
        said = [f"{quoted} has no checked tag yet."]
        if checked.any():
            pair = self._tag_ids[list(self._pair)].tolist()
            never = " or ".join(self._name(tag) for tag in pair if not checked[tag])
            here = " (counting this one)" * bool(self._counted.checked[self._word])
            ending = f", never as {never}." if never else "."
            said = [f"{quoted} is checked as {self._tally(checked)}{here}{ending}"]
        if unchecked.any():
            said.append(f"Unchecked, it is {self._tally(unchecked)}.")
        said += self._guidance("The starting model has", work.inherited.lexicon.by_fold)
        if checked.sum() >= _WELL_ATTESTED:
            return said
        for kind, counts in zip(("unchecked", "checked"), other_casings, strict=True):
            if counts.any() and not work.plain:
                said.append(f"In other capitals, {kind}, it is {self._tally(counts)}.")
        lexicon = self._tagger.decoder.emissions.lexicon
        said += self._guidance("The word list has", lexicon.listed)
        said += self._guidance("The named classes have", lexicon.classed)
        return said if checked.any() else said + self._guess(weighing)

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

    def _count(self, uses: NDArray[np.intp]) -> NDArray[np.intp]:
        """(2, 2, tag ids): as spelt here and in other casings, unchecked and checked."""
        state, forms, size = (
            self._counted,
            self._tagger.groundwork.forms,
            self._counted.tagset.next_id,
        )
        spelling = forms.spelling[forms.of_word[self._word]]
        kinds = 2 * (forms.spelling != spelling).take(forms.of_word.take(uses))
        kinds += state.checked.take(uses)
        counts = np.bincount(kinds * size + state.tags.take(uses), minlength=4 * size)
        counts = counts.reshape(2, 2, size)
        # A word's own unchecked tag has no say in its suggestion.
        counts[0, 0, state.tags[self._word]] -= not state.checked[self._word]
        counts[..., NO_TAG] = 0
        return counts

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

    def _tally(self, counts: NDArray[np.intp]) -> str:
        # The two tags at issue are named however rare they are.
        named = np.argsort(-counts, kind="stable")[:_TAGS_NAMED].tolist()
        named += [tag for tag in self._tag_ids[list(self._pair)].tolist() if tag not in named]
        named = [tag for tag in named if counts[tag]]
        parts = [f"{self._name(tag)} {_times(int(counts[tag]))}" for tag in named]
        if rest := int(counts.sum() - counts[named].sum()):
            parts.append(f"other tags {_times(rest)}")
        return ", ".join(parts)

    def _name(self, tag_id: int) -> str:
        tag = self._now.tagset.by_id.get(tag_id) or self._counted.tagset.by_id[tag_id]
        name = self._isolate(tag.name)
        return self._aliases.get(tag_id, name) if len(tag.name) > _LONGEST_NAME else name

    def _quoted(self, word: int) -> str:
        return f"“{self._isolate(self._now.corpus.form(word)[:40])}”"


def _differ(then: ProjectState, now: ProjectState, words: NDArray[np.intp]) -> bool:
    return then is not now and any(
        (old.take(words) != new.take(words)).any()
        for old, new in ((then.tags, now.tags), (then.checked, now.checked))
    )


def _times(number: int) -> str:
    return {1: "once", 2: "twice"}.get(number, f"{number:,}\u00a0times")
