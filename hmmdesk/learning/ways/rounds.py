"""One go through a queue: the word that is asked about, and those that were."""

from dataclasses import replace

import numpy as np

from hmmdesk.learning.suggestions.shown import Suggestions
from hmmdesk.learning.ways.queues import QUEUES, Prompt, Way
from hmmdesk.project.history.actions import decisions
from hmmdesk.project.history.changes import SwapMarks
from hmmdesk.project.history.undo_log import Action, How
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.translation import tr, trn


class Round:
    """It keeps words by their ids, since the text may be edited on the way."""

    def __init__(self, way: Way, suggestions: Suggestions) -> None:
        self.way = way
        self.queue = QUEUES[way](suggestions)
        self._suggestions = suggestions
        self._asked: int | None = None
        self.prompt: Prompt | None = None
        self._before: dict[int, tuple[int, int]] = {}
        """The words in the order asked, each with its tag and state at the time."""
        self._passed: set[int] = set()

    @property
    def asked(self) -> int | None:
        return self._state.corpus.find(self._asked)

    @property
    def has_more(self) -> bool:
        """Whether the queue lists a word that has not been passed over."""
        waiting = self.queue.waiting()
        ids = () if waiting is None else self._state.corpus.word_ids[waiting].tolist()
        return not self._passed.issuperset(ids)

    @property
    def ending(self) -> str:
        waiting = self.queue.waiting()
        if waiting is not None and len(waiting):
            return trn(
                "You passed over the last one. Choose this way again to see it.",
                "You passed over the last {count}. Choose this way again to see them.",
                len(waiting),
            )
        return self.queue.ending

    def has_figures_on(self, word: int) -> bool:
        return self.asked == word and self.prompt is not None and self.prompt.has_figures

    def begin(self, cursor: int) -> int | None:
        """The first word to ask about. A queue in the text's order begins where she is."""
        if self.way is not Way.SLIPS and self.queue.holds(cursor):
            return self._ask(cursor)
        return self.advance(cursor)

    def resume(self, cursor: int) -> int | None:
        """Once the queue has filled. On opening, that is when the model has been trained."""
        return self.advance(cursor) if self._before else self.begin(cursor)

    def advance(self, cursor: int) -> int | None:
        passed = self._state.corpus.find_all(np.fromiter(self._passed, np.int32))
        return self._ask(self.queue.next(cursor, passed.tolist()))

    def pass_over(self, cursor: int) -> int | None:
        word = self.asked
        if (
            self._asked is not None
            and word is not None
            and self._before.get(self._asked, self._tag(word)) == self._tag(word)
        ):
            self._passed.add(self._asked)
        return self.advance(cursor)

    def back(self) -> int | None:
        """The word that was asked about before this one."""
        trail = list(self._before)
        earlier = trail[: trail.index(self._asked)] if self._asked in trail else trail
        for word_id in reversed(earlier):
            if (word := self._state.corpus.find(word_id)) is not None:
                self._asked = word_id
                self.refresh()
                return word
        return None

    def visit(self, word: int) -> None:
        """Any word of the queue is asked about when the cursor comes to it, as after an undo."""
        word_id = int(self._state.corpus.word_ids[word])
        if self.queue.holds(word) or (
            self.way in (Way.TEACH, Way.SLIPS) and self._before.get(word_id) == self._tag(word)
        ):
            self._asked = word_id
        self.refresh()

    def answered(self, word: int, action: Action | None) -> Action | None:
        """A decision on the word's tag, with what settles the question. `None` keeps the tag."""
        state = self._state
        settling = [
            change
            for change in self.queue.settle(word)
            if not isinstance(change, SwapMarks) or change.before or change.after
        ]
        if action is None and settling:
            tag = state.tags[word]
            kept = decisions(state, [word], tag, tag, state.states[word])
            label = tr("Keep the tag of “{word}”", word=state.corpus.form(word))
            action = Action(label, How.KEY, (kept,), int(state.corpus.word_ids[word]))
        return action and replace(action, changes=(*action.changes, *settling))

    def refresh(self) -> None:
        """Word the question for the state as it is now."""
        word = self.asked
        if word is None:
            self.prompt = None
        elif self.queue.holds(word):
            self.prompt = self.queue.prompt(word)
        else:
            self.prompt = self.queue.plain_prompt(word)
        offers = {offer.tag_id: offer.source for offer in self.prompt.offers} if self.prompt else {}
        self._suggestions.put_first(self._asked, offers)

    def end(self) -> None:
        self._ask(None)

    @property
    def _state(self) -> ProjectState:
        return self._suggestions.state

    def _tag(self, word: int) -> tuple[int, int]:
        return int(self._state.tags[word]), int(self._state.states[word])

    def _ask(self, word: int | None) -> int | None:
        self._asked = None if word is None else int(self._state.corpus.word_ids[word])
        if self._asked is not None and word is not None:
            self._before.pop(self._asked, None)
            self._before[self._asked] = self._tag(word)
        self.refresh()
        return word
