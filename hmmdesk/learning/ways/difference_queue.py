"""The way through what a colleague has decided otherwise."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from hmmdesk.learning.ways.queues import CONTEXT, Offer, Prompt, Queue
from hmmdesk.project.annotators import differences
from hmmdesk.project.history.changes import Change
from hmmdesk.project.history.undo_log import Action
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.text_edits.alignment import agreeing
from hmmdesk.translation import tr
from hmmdesk.wording import isolated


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
            author = isolated(split.author)
            return Prompt(
                tr("You and {author} have both changed these words.", author=author)
                if split.proposal.contested
                else tr("{author} divides or spells the text differently here.", author=author),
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
    start, spare = max(0, before - CONTEXT), max(0, after - CONTEXT)
    return [
        isolated(
            "… " * (start > 0) + " | ".join(words[start : len(words) - spare]) + " …" * (spare > 0)
        )
        for words in (one, other)
    ]
