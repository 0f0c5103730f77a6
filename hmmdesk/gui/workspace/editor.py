"""The correction loop: what each command does to the word under the cursor."""

from collections.abc import Callable

from PySide6.QtCore import Signal

from hmmdesk.gui.workspace.cursor import Cursor, in_turn
from hmmdesk.gui.workspace.session import Session
from hmmdesk.learning.model.snapshot import Snapshot
from hmmdesk.learning.suggestions.ranking import Prepared
from hmmdesk.learning.ways.rounds import Round
from hmmdesk.project import correcting
from hmmdesk.project.history.undo_log import Action, How
from hmmdesk.project.project import Project
from hmmdesk.project.state.layers import TagState
from hmmdesk.project.state.tagset import NO_TAG
from hmmdesk.translation import tr
from hmmdesk.wording import isolated


class Editor(Cursor):
    suggestions_changed = Signal()
    corrected = Signal(int)
    """A word was given another tag than it showed."""
    confirmed = Signal(int, int)
    """A sentence was confirmed, from this revision and this place of the cursor."""
    import_undone = Signal(str)
    """With the action's label. One Ctrl+Z too many takes whole documents off the screen."""
    text_edit_wanted = Signal(Action)
    """An answer changes the words, which may need a warning first."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._corrected: int | None = None
        self.sentence_left.connect(self._forget_correction)
        session.text_changed.connect(self._forget_correction)
        session.snapshot_ready.connect(self._take_snapshot)
        session.settled.connect(self._decode_after_correction)

    @property
    def shown(self) -> int:
        """The id of the tag that the cursor's word shows, stored or suggested."""
        return int(self.suggestions.shown(self.sentence)[self.cursor - self._words.start])

    @in_turn
    def confirm_sentence(self) -> None:
        """In a queue, only the word that is asked about, and only if the cursor is on it."""
        if self.round is None:
            shown = self.suggestions.shown(self.sentence).tolist()
            action = correcting.confirm_sentence(self.state, self.sentence, shown)
            target = self._next_unfinished()
            place = self.cursor if target is None else target
            start = self.state.revision, self.cursor

            def go_on() -> None:
                self._go_on(target)
                self.confirmed.emit(*start)

            self._commit(action, place, go_on)
        elif self._asking:
            self._accept()
        else:
            asked = self.round.asked
            self._ask(self.round.advance(self.cursor) if asked is None else asked)

    @in_turn
    def accept(self) -> None:
        self._accept()

    @in_turn
    def take_alternative(self, rank: int) -> None:
        if rank == 1 and self._choose_split(theirs=True):
            return
        alternatives = self.suggestions.alternatives(self.cursor)
        if rank <= len(alternatives):
            self._set(alternatives[rank - 1].tag_id)
        else:
            self.told.emit(tr("This word has no alternative {rank}.", rank=rank))

    @in_turn
    def set_tag(self, name: str) -> None:
        """Creates the tag if there is none of that name."""
        self._decide(correcting.set_new_tag(self.state, self.cursor, name, self.shown), name)

    @in_turn
    def press_tag_key(self, *keys: str) -> None:
        """Set the tag of the first of these keys that has one."""
        by_key = self.state.tagset.by_key
        if tag := next((by_key[key] for key in keys if key in by_key), None):
            self._set(tag.id)
        else:
            self.told.emit(
                tr("No tag has the key {key}. Press / for the list of tags.", key=keys[-1])
            )

    @in_turn
    def clear_tag(self) -> None:
        action = correcting.clear_tag(self.state, self.cursor)
        if action:
            self._commit(action, self.cursor, self.await_relearning)

    @in_turn
    def toggle_flag(self) -> None:
        self._mark(correcting.toggle_flag(self.state, self.cursor))

    @in_turn
    def write_note(self, text: str) -> None:
        self._mark(correcting.write_note(self.state, self.cursor, text))

    def undo(self) -> None:
        self.session.run(lambda: self.session.commit(Project.undo, self._show_travel(undone=True)))

    def redo(self) -> None:
        self.session.run(lambda: self.session.commit(Project.redo, self._show_travel(undone=False)))

    def await_relearning(self) -> None:
        self.suggestions.await_relearning(self.cursor)

    def show_text_edit(self, action: Action) -> None:
        """The words have been changed: go to the place, or on to the next difference."""
        self.told.emit(tr("Done: {action}", action=action.label))
        if (word := self.corpus.find(action.word_id)) is not None:
            self._move(word)
        if self.round and action.how is How.MERGE:
            self._ask(self.round.begin(self.cursor))

    @property
    def _takes_tag(self) -> bool:
        return bool(self.state.takes_tag(slice(self.cursor, self.cursor + 1))[0])

    @property
    def _asking(self) -> Round | None:
        """The round, if the cursor is on the word that it asks about."""
        return self.round if self.round and self.round.asked == self.cursor else None

    @property
    def _following(self) -> int:
        """Advancing stops at the sentence's last word, so Enter never confirms an unread one.

        After a neighbour of the word that is asked about, the cursor returns to that word.
        """
        asked = self.round.asked if self.round else None
        if asked is not None and asked in self._words:
            return asked
        later = self.state.takes_tag(slice(self.cursor + 1, self._words.stop))
        return self.cursor + 1 + int(later.argmax()) if later.any() else self._words[-1]

    def _accept(self) -> None:
        if self._choose_split(theirs=False):
            return
        if not self._takes_tag:
            self._move(self._following)
        elif self.shown == NO_TAG:
            self.told.emit(tr("This word has no suggestion. Press a tag’s key, or / for the list."))
            self._move(self._following)
        else:
            self._set(self.shown)

    def _choose_split(self, *, theirs: bool) -> bool:
        """Whether that was the question."""
        asking = self._asking
        action = asking.queue.choose_split(self.cursor, theirs=theirs) if asking else None
        if asking and action:
            if theirs:
                self.text_edit_wanted.emit(action)
            else:
                self._commit(action, self.cursor, lambda: self._ask(asking.begin(self.cursor)))
        return action is not None

    def _set(self, tag_id: int) -> None:
        tag = self.state.tagset.by_id[tag_id]
        self._decide(correcting.set_tag(self.state, self.cursor, tag, self.shown), tag.name)

    def _decide(self, action: Action | None, name: str) -> None:
        word, shown, target, asking = self.cursor, self.shown, self._following, self._asking
        if self._is_idle:
            self.told.emit(tr("No word is being asked about. To tag one, move to it."))
            return
        if not self._takes_tag:
            form = isolated(self.corpus.form(word))
            self.told.emit(tr("The file’s format has no place for a tag on “{word}”.", word=form))
            return

        def advance() -> None:
            differs = self.state.tagset.by_name[name].id != shown
            if differs:
                self._corrected = word
            if asking:
                # The next doubtful word is chosen from the sentence as the answer leaves it.
                self._decode_after_correction()
                self._ask(asking.advance(word))
            else:
                self._move(target)
            if differs and self.state.states[word] == TagState.CORRECTED:
                self.corrected.emit(word)

        self._commit(asking.answered(word, action) if asking else action, target, advance)

    def _mark(self, action: Action | None) -> None:
        if action:
            self._commit(action, self.cursor, lambda: self._move(self.cursor, scroll=False))

    def _commit(self, action: Action | None, target: int, then: Callable[[], None]) -> None:
        if action is None:
            then()
        else:
            place = int(self.corpus.word_ids[target])
            self.session.commit(lambda project: project.perform(action, place), lambda _: then())

    def _show_travel(self, *, undone: bool) -> Callable[[Action | None], None]:
        def show(action: Action | None) -> None:
            if action is None:
                return
            self.told.emit(
                tr("Undone: {action}", action=action.label)
                if undone
                else tr("Redone: {action}", action=action.label)
            )
            if action.how is How.IMPORT and undone:
                self.import_undone.emit(action.label)
            if (word := self.corpus.find(action.word_id)) is not None:
                self._move(word)
            self.await_relearning()

        return show

    def _take_snapshot(self, snapshot: Snapshot, prepared: Prepared | None) -> None:
        self.suggestions.set_snapshot(snapshot, self.cursor, prepared)
        self.suggestions_changed.emit()

    def _forget_correction(self) -> None:
        self._corrected = None
        self.suggestions_changed.emit()

    def _decode_after_correction(self) -> None:
        if self._corrected is not None:
            self.suggestions.decode_after(max(self._corrected, self.cursor - 1))
            self._corrected = None
            self.suggestions_changed.emit()
