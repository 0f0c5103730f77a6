"""The correction loop: the cursor, and what each command does to the word under it."""

from collections.abc import Callable
from functools import wraps
from typing import Concatenate, ParamSpec

from PySide6.QtCore import QObject, QTimer, Signal

from hmmdesk.gui.session import Session
from hmmdesk.learning.lesson import Lesson
from hmmdesk.project import actions
from hmmdesk.project.corpus import Corpus
from hmmdesk.project.history import Action, How
from hmmdesk.project.project import Project
from hmmdesk.project.state import ProjectState, TagState
from hmmdesk.project.tagset import NO_TAG

_REMEMBER_AFTER_MS = 1500

Arguments = ParamSpec("Arguments")


def _in_turn(
    method: Callable[Concatenate["Editor", Arguments], None],
) -> Callable[Concatenate["Editor", Arguments], None]:
    """A command: it waits for those before it, and does nothing while there is no text."""

    @wraps(method)
    def command(self: "Editor", /, *args: Arguments.args, **kwargs: Arguments.kwargs) -> None:
        def run() -> None:
            if self.corpus.word_count:
                method(self, *args, **kwargs)

        self.session.run(run)

    return command


class Editor(QObject):
    cursor_moved = Signal(bool)
    """Whether to scroll ahead. A word that was clicked should stay under the mouse."""
    suggestions_changed = Signal()
    corrected = Signal(int)
    """A word was given another tag than it showed."""
    told = Signal(str)
    """A passing remark for the status line."""
    import_undone = Signal(str)
    """With the action's label. One Ctrl+Z too many takes whole documents off the screen."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.session = session
        self.suggestions = session.suggestions
        self.cursor = 0
        self._place = session.storage.first_place
        self._corrected: int | None = None
        self._remember = QTimer(self, singleShot=True, interval=_REMEMBER_AFTER_MS)
        self._remember.timeout.connect(self.remember_place)
        session.text_changed.connect(self._find_place)
        session.lesson_ready.connect(self._take_lesson)
        session.settled.connect(self._decode_after_correction)
        self._find_place()

    @property
    def state(self) -> ProjectState:
        return self.session.state

    @property
    def corpus(self) -> Corpus:
        return self.state.corpus

    @property
    def sentence(self) -> int:
        return self.corpus.sentence_of(self.cursor)

    @property
    def shown(self) -> int:
        """The id of the tag that the cursor's word shows, stored or suggested."""
        return int(self.suggestions.shown(self.sentence)[self.cursor - self._words.start])

    @_in_turn
    def go_to(self, word: int, scroll: bool = True) -> None:
        self._move(word, scroll)

    @_in_turn
    def step(self, words: int) -> None:
        self._move(self.cursor + words)

    @_in_turn
    def step_rightward(self, words: int) -> None:
        self._move(self.cursor + (-words if self.corpus.right_to_left(self.sentence) else words))

    @_in_turn
    def step_sentences(self, sentences: int) -> None:
        target = max(0, min(self.sentence + sentences, self.corpus.sentence_count - 1))
        if target != self.sentence:
            self._move(self.corpus.words_of(target).start)

    @_in_turn
    def step_documents(self, documents: int) -> None:
        entries = self.corpus.documents
        target = entries.index(self.corpus.document_of(self.sentence)) + documents
        if 0 <= target < len(entries):
            self._enter(entries[target].words)

    @_in_turn
    def go_to_document(self, document_id: int) -> None:
        for entry in self.corpus.documents:
            if entry.id == document_id:
                self._enter(entry.words)

    @_in_turn
    def go_to_edge(self, *, end: bool, of_text: bool) -> None:
        words = range(self.corpus.word_count) if of_text else self._words
        self._move(words[-1 if end else 0])

    @_in_turn
    def go_to_doubtful(self, forward: bool) -> None:
        word = self.suggestions.next_doubtful(self.cursor, forward)
        if word is None:
            self.told.emit("No word is doubtful.")
        else:
            self._move(word)

    @_in_turn
    def skip_sentence(self) -> None:
        self._go_on(self._next_unfinished())

    @_in_turn
    def confirm_sentence(self) -> None:
        shown = self.suggestions.shown(self.sentence).tolist()
        action = actions.confirm_sentence(self.state, self.sentence, shown)
        target = self._next_unfinished()
        self._commit(action, self.cursor if target is None else target, lambda: self._go_on(target))

    @_in_turn
    def accept(self) -> None:
        if self.shown == NO_TAG:
            self.told.emit("This word has no suggestion yet. Press a tag’s key, or / for the list.")
            self._move(self._following)
        else:
            self._set(self.shown)

    @_in_turn
    def take_alternative(self, rank: int) -> None:
        alternatives = self.suggestions.alternatives(self.cursor)
        if rank <= len(alternatives):
            self._set(alternatives[rank - 1].tag_id)
        else:
            self.told.emit(f"This word has no alternative {rank}.")

    @_in_turn
    def set_tag(self, name: str) -> None:
        """Creates the tag if there is none of that name."""
        self._decide(actions.set_new_tag(self.state, self.cursor, name, self.shown), name)

    @_in_turn
    def press_tag_key(self, *keys: str) -> None:
        """Set the tag of the first of these keys that has one."""
        by_key = self.state.tagset.by_key
        if tag := next((by_key[key] for key in keys if key in by_key), None):
            self._set(tag.id)
        else:
            self.told.emit(f"No tag has the key {keys[-1]}. Press / for the list of tags.")

    @_in_turn
    def clear_tag(self) -> None:
        action = actions.clear_tag(self.state, self.cursor)
        if action:
            self._commit(action, self.cursor, self.await_relearning)

    def undo(self) -> None:
        self.session.run(lambda: self.session.commit(Project.undo, self._show_travel("Undone")))

    def redo(self) -> None:
        self.session.run(lambda: self.session.commit(Project.redo, self._show_travel("Redone")))

    def await_relearning(self) -> None:
        self.suggestions.await_relearning(self.cursor)

    def remember_place(self) -> None:
        """A failure is passed over: the next action will report it, and no work is at stake."""
        self._remember.stop()
        if (place := self._place) is not None:
            self.session.storage.submit(lambda project: project.remember_place(place))

    @property
    def _words(self) -> range:
        return self.corpus.words_of(self.sentence)

    @property
    def _following(self) -> int:
        """Advancing stops at the sentence's last word, so Enter never confirms an unread one."""
        return min(self.cursor + 1, self._words[-1])

    def _set(self, tag_id: int) -> None:
        tag = self.state.tagset.by_id[tag_id]
        self._decide(actions.set_tag(self.state, self.cursor, tag, self.shown), tag.name)

    def _decide(self, action: Action | None, name: str) -> None:
        word, shown, target = self.cursor, self.shown, self._following

        def advance() -> None:
            if self.state.tagset.by_name[name].id != shown:
                self._corrected = word
            self._move(target)
            if action and self.state.states[word] == TagState.CORRECTED:
                self.corrected.emit(word)

        self._commit(action, target, advance)

    def _commit(self, action: Action | None, target: int, then: Callable[[], None]) -> None:
        if action is None:
            then()
        else:
            place = int(self.corpus.word_ids[target])
            self.session.commit(lambda project: project.perform(action, place), lambda _: then())

    def _next_unfinished(self) -> int | None:
        later = self.state.first_unchecked(self._words.stop)
        return self.state.first_unchecked(0, self._words.start) if later is None else later

    def _go_on(self, target: int | None) -> None:
        if target is None:
            done = self.state.first_unchecked() is None
            self.told.emit("Every word is checked." if done else "No other sentence is unfinished.")
            return
        if target < self.cursor:
            self.told.emit("That was the end. This is the first unfinished sentence.")
        self._move(target)

    def _enter(self, words: range) -> None:
        first = self.state.first_unchecked(words.start, words.stop)
        self._move(words.start if first is None else first)

    def _move(self, word: int, scroll: bool = True) -> None:
        left = self.sentence
        self.cursor = max(0, min(word, self.corpus.word_count - 1))
        self._place = int(self.corpus.word_ids[self.cursor])
        self._remember.start()
        self.suggestions.hold(self.sentence)
        if self.sentence != left:
            self._corrected = None
            self.suggestions_changed.emit()
        self.cursor_moved.emit(scroll)

    def _find_place(self) -> None:
        """After opening, or when documents come or go: the same word if it is still there."""
        self.cursor, self._corrected = 0, None
        if self.corpus.word_count:
            word = self.corpus.find(self._place)
            self._move((self.state.first_unchecked() or 0) if word is None else word)

    def _show_travel(self, verb: str) -> Callable[[Action | None], None]:
        def show(action: Action | None) -> None:
            if action is None:
                return
            self.told.emit(f"{verb}: {action.label}")
            if action.how is How.IMPORT and verb == "Undone":
                self.import_undone.emit(action.label)
            if (word := self.corpus.find(action.word_id)) is not None:
                self._move(word)
            self.await_relearning()

        return show

    def _take_lesson(self, lesson: Lesson) -> None:
        self.suggestions.set_lesson(lesson, self.cursor)
        self.suggestions_changed.emit()

    def _decode_after_correction(self) -> None:
        if self._corrected is not None:
            self.suggestions.decode_after(max(self._corrected, self.cursor - 1))
            self._corrected = None
            self.suggestions_changed.emit()
