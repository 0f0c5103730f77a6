"""The ways through a text that ask about one word at a time."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from enum import StrEnum

import numpy as np
from numpy.typing import NDArray

from hmmdesk.formats import LayerKind
from hmmdesk.learning.suggestions.shown import Suggestions
from hmmdesk.learning.ways.slip_grounds import spoken
from hmmdesk.learning.ways.slips import Slips
from hmmdesk.learning.ways.teach import Question, next_question
from hmmdesk.project.annotators import differences
from hmmdesk.project.history.actions import put_marks
from hmmdesk.project.history.changes import Change
from hmmdesk.project.history.undo_log import Action
from hmmdesk.project.state.layers import FIRST
from hmmdesk.project.state.marks import Mark
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.tagset import NO_VALUE
from hmmdesk.project.text_edits.alignment import agreeing
from hmmdesk.translation import tr, trn
from hmmdesk.wording import as_sentence, isolated, listed

_CONTEXT = 3


class Way(StrEnum):
    TEXT = "text"
    DOUBTFUL = "doubtful"
    FLAGGED = "flagged"
    TEACH = "teach"
    SLIPS = "slips"
    DIFFERENCES = "differences"


@dataclass(frozen=True)
class Offer:
    """A tag that goes before the model's alternatives, and who proposes it."""

    tag_id: int
    source: str


@dataclass(frozen=True)
class Prompt:
    headline: str
    details: Sequence[str] = ()
    offers: Sequence[Offer] = ()
    about_split: bool = False
    """Whether the choice is between two divisions of the text, and not between tags."""
    has_figures: bool = False
    """Whether the details are the evidence. The suggesting model's would contradict them, since it
    has learnt the very tag that is in question."""
    names_authors: bool = False
    """Whether the details say who chose the other tags, so that the stored one needs its own."""


class Queue:
    when_empty = ""
    """What to say when no word is left."""
    follows_text = True
    """Whether all the lines are gone through together, word by word, or one line after another."""
    for_each_line = True

    def __init__(self, suggestions: Suggestions) -> None:
        self._suggestions = suggestions

    @property
    def state(self) -> ProjectState:
        return self._suggestions.state

    @property
    def ready(self) -> bool:
        return True

    @property
    def ending(self) -> str:
        return self.when_empty

    def waiting(self) -> NDArray[np.integer] | None:
        """The words that it holds, if they can be listed."""
        return None

    def holds(self, word: int) -> bool:
        waiting = self.waiting()
        return waiting is not None and word in waiting

    def next(self, cursor: int, passed: Collection[int]) -> int | None:
        """Unless a queue has an order of its own, it follows the text and goes round."""
        waiting = self.waiting()
        if waiting is None or not len(waiting):
            return None
        return int(waiting[waiting.searchsorted(cursor, "right") % len(waiting)])

    def prompt(self, word: int) -> Prompt:
        raise NotImplementedError

    def plain_prompt(self, word: int) -> Prompt:
        """For a word that it does not hold, as when she goes back to one that she has answered."""
        form, layer = self._form(word), self.state.layer
        if layer.id == FIRST and self.state.checked[word]:
            below = [self.state.by_id[one].title for one in self._suggestions.doubtful_lines(word)]
            if below:
                headline = tr(
                    "“{word}” has its tag. Still in doubt: {layers}.",
                    word=form,
                    layers=listed(below),
                )
                return Prompt(
                    headline, [tr("A digit takes an analysis, and Alt+Down goes to a line.")]
                )
        if layer.id == FIRST:
            return Prompt(tr("What is “{word}” in this sentence?", word=form))
        return Prompt(tr("{layer}: what does “{word}” have here?", layer=layer.title, word=form))

    def settle(self, word: int) -> list[Change]:
        """What else changes when the word's tag is decided."""
        return []

    def choose_split(self, word: int, *, theirs: bool) -> Action | None:
        return None

    def _form(self, word: int) -> str:
        return isolated(self.state.corpus.form(word))

    def _id(self, word: int) -> int:
        return int(self.state.corpus.word_ids[word])


class DoubtfulQueue(Queue):
    when_empty = tr("No word is doubtful.")

    def holds(self, word: int) -> bool:
        sentence = self.state.corpus.sentence_of(word)
        at = word - self.state.corpus.words_of(sentence).start
        return bool(self._suggestions.doubtful(sentence)[at])

    def prompt(self, word: int) -> Prompt:
        advice = tr("Only the words that you decide become checked.")
        return Prompt(tr("The model is unsure of “{word}”.", word=self._form(word)), [advice])


class FlaggedQueue(Queue):
    when_empty = tr("No word is flagged.")
    for_each_line = False

    def waiting(self) -> NDArray[np.integer]:
        return self.state.marks.words(Mark.FLAG, self.state.corpus)

    def prompt(self, word: int) -> Prompt:
        note = self.state.marks.of(Mark.NOTE).get(self._id(word))
        details = [tr("Note: {note}", note=isolated(note))] if note else []
        advice = tr("Deciding its tag takes the flag off.")
        return Prompt(tr("“{word}” is flagged.", word=self._form(word)), [*details, advice])

    def settle(self, word: int) -> list[Change]:
        return [put_marks(self.state, Mark.FLAG, {self._id(word): None})]


class TeachQueue(Queue):
    when_empty = tr("There is no word left to ask about.")
    follows_text = False
    _question: Question | None = None

    def next(self, cursor: int, passed: Collection[int]) -> int | None:
        self._question = next_question(self.state, self._suggestions.snapshot, passed)
        return None if self._question is None else self._question.word

    def plain_prompt(self, word: int) -> Prompt:
        others = (
            self._question.occurrences - 1 if self._question and self._question.word == word else 0
        )
        if others:
            gain = trn(
                "Your answer helps with its {count} other unchecked occurrence, and words like it.",
                "Your answer helps with its {count} other unchecked occurrences, "
                "and words like it.",
                others,
            )
        else:
            gain = tr("Your answer helps with words like it.")
        return Prompt(super().plain_prompt(word).headline, [gain])


class SlipQueue(Queue):
    """Finding slips is slow, so they are found elsewhere and put into `slips`."""

    when_empty = tr("No likely slip is left.")
    follows_text = False
    slips: Slips | None = None
    _listed: tuple[Slips, ProjectState, NDArray[np.intp]] | None = None

    @property
    def ready(self) -> bool:
        return self.slips is not None and self._fits(self.slips) and not self._used_up(self.slips)

    @property
    def wants_search(self) -> bool:
        return self.slips is None or not self.ready or self.slips.is_stale(self.state)

    def waiting(self) -> NDArray[np.integer] | None:
        slips, state = self.slips, self.state
        if slips is None or not self._fits(slips):
            return None
        if self._listed is None or self._listed[:2] != (slips, state):
            self._listed = slips, state, slips.waiting(state)
        return self._listed[2]

    def next(self, cursor: int, passed: Collection[int]) -> int | None:
        waiting = self.waiting()
        if waiting is None:
            return None
        left = waiting[~np.isin(waiting, list(passed))]
        return int(left[0]) if len(left) else None

    def prompt(self, word: int) -> Prompt:
        assert self.slips is not None
        slip, layer = self.slips.about(word, self.state), self.state.layer
        values = (layer.tagset.by_id[slip.tag_id], slip.suggested)
        stored, suggested = (spoken(layer, value) for value in values)
        details = [" ".join(slip.evidence)]
        if slip.witnesses:
            contexts = "   ·   ".join(map(self._context, slip.witnesses))
            tag = as_sentence(suggested) if slip.suggested.name == NO_VALUE else suggested
            details.append(tr("{tag} in:  {contexts}", tag=tag, contexts=contexts))
        fields = {"word": self._form(word), "stored": stored, "suggested": suggested}
        if layer.id == FIRST:
            headline = tr("“{word}” is tagged {stored}. Should it be {suggested}?", **fields)
        else:
            fields["layer"] = layer.title
            headline = tr("{layer}: “{word}” has {stored}. Should it have {suggested}?", **fields)
        source = tr("The evidence for {tag} is above the text.", tag=suggested)
        offer = Offer(self._suggestions.id_of(slip.suggested.name), source)
        return Prompt(headline, details, [offer], has_figures=True)

    def settle(self, word: int) -> list[Change]:
        return [put_marks(self.state, Mark.DISMISSED, {self._id(word): ""})]

    def _fits(self, slips: Slips) -> bool:
        then, now = slips.state, self.state
        return then.corpus is now.corpus and (
            now.layer.kind is not LayerKind.TAG
            or then.tagset.by_id.keys() <= now.tagset.by_id.keys()
        )

    def _used_up(self, slips: Slips) -> bool:
        """The last decisions may have brought more to light."""
        return not len(slips.waiting(self.state)) and slips.is_behind(self.state)

    def _context(self, word: int) -> str:
        corpus = self.state.corpus
        words = corpus.words_of(corpus.sentence_of(word))
        near = range(max(words.start, word - _CONTEXT), min(words.stop, word + _CONTEXT + 1))
        spelt = corpus.spell(near)
        spelt[word - near.start] = f"[{spelt[word - near.start]}]"
        return isolated(" ".join(spelt))


class DifferenceQueue(Queue):
    when_empty = tr("No difference from a colleague is left to settle.")
    _listed: tuple[ProjectState, NDArray[np.int32]] | None = None

    @property
    def ending(self) -> str:
        for layer in self.state.corrected:
            if len(differences.unsettled(self.state.on(layer.id))):
                return tr("{layer} is hidden, and has differences to settle.", layer=layer.title)
        return self.when_empty

    def waiting(self) -> NDArray[np.integer]:
        if self._listed is None or self._listed[0] is not self.state:
            self._listed = self.state, differences.unsettled(self.state)
        return self._listed[1]

    def prompt(self, word: int) -> Prompt:
        state = self.state
        if split := differences.other_split(state, word):
            here, there = _excerpts(split.ours, split.theirs)
            return Prompt(
                tr(
                    "{author} divides or spells the text differently here.",
                    author=isolated(split.author),
                ),
                [
                    tr("Here:  {words}", words=here),
                    # Translators: in the colleague's copy.
                    tr("There:  {words}", words=there),
                ],
                about_split=True,
            )
        offers = [
            Offer(one.tag_id, chose(one.author, one.name_in(state)))
            for one in differences.other_tags(state, word)
        ]
        return Prompt(
            tr("“{word}” was tagged differently.", word=self._form(word)),
            [" ".join(offer.source for offer in offers)],
            offers,
            names_authors=True,
        )

    def settle(self, word: int) -> list[Change]:
        return differences.settle_tag(self.state, word)

    def choose_split(self, word: int, *, theirs: bool) -> Action | None:
        split = differences.other_split(self.state, word)
        choose = differences.take_split if theirs else differences.keep_split
        return choose(self.state, word, split) if split else None


QUEUES = {
    Way.DOUBTFUL: DoubtfulQueue,
    Way.FLAGGED: FlaggedQueue,
    Way.TEACH: TeachQueue,
    Way.SLIPS: SlipQueue,
    Way.DIFFERENCES: DifferenceQueue,
}


def chose(author: str, tag: str) -> str:
    return tr("{author} chose {tag}.", author=isolated(author), tag=isolated(tag))


def _excerpts(ours: Sequence[Sequence[str]], theirs: Sequence[Sequence[str]]) -> list[str]:
    """Where two versions differ, with a bar between words and a pilcrow after each sentence."""
    one, other = (
        [word for sentence in version for word in (*sentence[:-1], f"{sentence[-1]} ¶")]
        for version in (ours, theirs)
    )
    before = agreeing(one, other)
    after = agreeing(one[before:][::-1], other[before:][::-1])
    start, spare = max(0, before - _CONTEXT), max(0, after - _CONTEXT)
    return [
        isolated(
            "… " * (start > 0) + " | ".join(words[start : len(words) - spare]) + " …" * (spare > 0)
        )
        for words in (one, other)
    ]
