"""Visiting the earlier decisions on a word, and coming back."""

from collections.abc import Sequence

from hmmdesk.gui.workspace.editor import Editor
from hmmdesk.learning.explanations.occurrences import Occurrences, occurrences, uses_of
from hmmdesk.translation import tr


class EarlierDecisions:
    """It keeps the ids of words, since the text may change on the way."""

    def __init__(self, editor: Editor) -> None:
        self._editor = editor
        self._origin: int | None = None
        self._stop: int | None = None
        self._stops: list[int] = []
        self._line = editor.line
        """Whose decisions those are."""
        editor.cursor_moved.connect(self._notice_return)

    @property
    def origin(self) -> int | None:
        """Where the person was, until she is back there."""
        return self._editor.corpus.find(self._origin)

    def stops(self, found: Occurrences | None = None) -> Sequence[int]:
        """The decisions to list. At one of them, the list stays as it was."""
        editor = self._editor
        if (editor.corpus.find(self._stop), self._line) == (editor.cursor, editor.line):
            return self._listed()
        if found is None:
            uses = uses_of(editor.suggestions.snapshot, editor.cursor)
            found = occurrences(editor.line_state, editor.cursor, uses)
        return found.decisions

    def visit(self, word: int) -> None:
        self._editor.run_at(word, lambda now: self._go(now, self.stops()))

    def advance(self) -> None:
        """To the next decision, and after the last one back."""
        self._editor.run(self._advance)

    def go_back(self) -> None:
        self._editor.run(self._go_back)

    def _go_back(self) -> None:
        origin, self._origin, self._stop = self.origin, None, None
        if origin is None:
            self._editor.told.emit(tr("You have not left for an earlier decision."))
        else:
            self._editor.move_now(origin, self._line)

    def _advance(self) -> None:
        if self._is_near(self._stop):
            stops, here = self._listed(), self._editor.corpus.find(self._stop) or 0
            if later := [word for word in stops if word > here]:
                self._go(later[0], stops, self._line)
            else:
                self._go_back()
        elif fresh := self.stops():
            self._go(fresh[0], fresh)
        else:
            self._editor.told.emit(tr("This word is not checked anywhere else."))

    def _go(self, word: int, stops: Sequence[int], line: int | None = None) -> None:
        ids = self._editor.corpus.word_ids
        if not self._is_near(self._stop):
            self._origin = int(ids[self._editor.cursor])
        self._stop, self._stops = int(ids[word]), ids[list(stops)].tolist()
        self._line = line or self._editor.line
        self._editor.move_now(word, self._line)

    def _listed(self) -> list[int]:
        return [word for word in map(self._editor.corpus.find, self._stops) if word is not None]

    def _is_near(self, word_id: int | None) -> bool:
        """Correcting a decision moves the cursor on, but not out of its sentence."""
        corpus = self._editor.corpus
        word = corpus.find(word_id)
        return word is not None and corpus.sentence_of(word) == self._editor.sentence

    def _notice_return(self) -> None:
        if not self._is_near(self._stop):
            self._stop = None
            if self._is_near(self._origin):
                self._origin = None
