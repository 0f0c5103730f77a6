"""Editing words and sentences, and writing flags and notes on them."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QTimer

from hmmdesk.errors import HmmdeskError
from hmmdesk.gui.context import Context
from hmmdesk.gui.shell.commands import Command, Entry
from hmmdesk.gui.widgets.labels import confirm
from hmmdesk.project.history.undo_log import Action
from hmmdesk.project.project import Project
from hmmdesk.project.state.marks import Mark
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.text_edits import actions
from hmmdesk.project.text_edits.edited_source import Obstacles
from hmmdesk.translation import tr

_KEEP_SOURCE_MS = 30_000


class TextEditCommands:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._obstacles = Obstacles()
        self._idle = QTimer(context.window, singleShot=True, interval=_KEEP_SOURCE_MS)
        self._idle.timeout.connect(self._let_go_of_source)

    def commands(self) -> list[Entry]:
        return [
            Command("respell", tr("Respell the &word…"), self._respell, ["F2"]),
            Command("split word", tr("&Split the word…"), self._split_word, ["Ctrl+K"]),
            Command("merge words", tr("&Merge with the next word…"), self._merge_words, ["Ctrl+J"]),
            Command(
                "split sentence",
                tr("&Begin a sentence here"),
                partial(self._at_cursor, actions.split_sentence),
                ["Ctrl+Shift+K"],
                repeats=False,
            ),
            Command(
                "join sentences",
                tr("&Join with the next sentence"),
                partial(self._at_cursor, _join_sentences),
                ["Ctrl+Shift+J"],
                repeats=False,
            ),
            None,
            Command("flag", tr("F&lag or unflag the word"), self._flag, ["Ctrl+D"], repeats=False),
            Command("note", tr("&Note on the word…"), self._note, ["Ctrl+R"]),
        ]

    def attach(self) -> None:
        """A project has been opened."""
        self._context.workspace.editor.text_edit_wanted.connect(self.carry_out)

    def carry_out(self, action: Action, *, warned: bool = False) -> None:
        """From a command: commit an edit, unless she must first hear what it costs."""
        session, editor = self._context.session, self._context.workspace.editor
        state = session.state
        self._idle.start()

        def attempt(project: Project) -> str | None:
            cause = None if warned else self._obstacles.new_after(project.state, action)
            if cause is None:
                project.perform(action, action.word_id)
            return cause

        def ask(cause: str) -> None:
            question = tr(
                "{cause}\n\nThe project can hold the change, but this whole document can then be"
                " exported only in another format. Make it all the same?",
                cause=cause,
            )
            if confirm(self._context.window, question, tr("Make the change")):
                session.run(go_ahead)

        def go_ahead() -> None:
            session.require(state)
            self.carry_out(action, warned=True)

        def landed(cause: str | None) -> None:
            if cause is None:
                editor.show_text_edit(action)
            else:
                session.drop_waiting()
                QTimer.singleShot(0, session, partial(ask, cause))

        session.commit(attempt, landed)

    def _respell(self) -> None:
        self._type(tr("Spell the word as it should be."), _form, actions.respell)

    def _split_word(self) -> None:
        self._type(tr("Type a space wherever it should be split."), _form, actions.split_word)

    def _merge_words(self) -> None:
        self._type(tr("The two words become this one."), actions.merged_form, actions.merge_words)

    def _flag(self) -> None:
        self._context.workspace.editor.toggle_flag()

    def _note(self) -> None:
        workspace = self._context.workspace
        if not workspace.editor.settle():
            return
        state = workspace.session.state
        note = state.marks.of(Mark.NOTE).get(
            int(state.corpus.word_ids[workspace.editor.cursor]), ""
        )
        workspace.area.ask(
            tr("A note on this word. An empty one is removed."), note, workspace.editor.write_note
        )

    def _at_cursor(self, plan: Callable[[ProjectState, int], Action]) -> None:
        session, editor = self._context.session, self._context.workspace.editor

        def command() -> None:
            try:
                self.carry_out(plan(session.state, editor.cursor))
            except HmmdeskError as error:
                editor.told.emit(str(error))

        editor.run(command)

    def _type(
        self,
        advice: str,
        start: Callable[[ProjectState, int], str],
        plan: Callable[[ProjectState, int, str], Action | None],
    ) -> None:
        workspace = self._context.workspace
        session, editor = workspace.session, workspace.editor

        def enter(typed: str) -> None:
            session.flush()
            if action := plan(session.state, editor.cursor, typed):
                session.run(lambda: self.carry_out(action))

        # At once, since what she types next must not be taken for tags' keys.
        if not editor.settle():
            return
        try:
            workspace.area.ask(advice, start(session.state, editor.cursor), enter)
        except HmmdeskError as error:
            editor.told.emit(str(error))
        else:
            # A large source is unpacked while she types. If that fails, the edit will say so.
            entry = session.state.corpus.document_of(editor.sentence)
            session.storage.submit(lambda _: self._obstacles.source_of(entry))
            self._idle.start()

    def _let_go_of_source(self) -> None:
        """A million words take 100 MB, which training needs more."""
        if workspace := self._context.open_workspace():
            workspace.session.storage.submit(lambda _: self._obstacles.forget())


def _form(state: ProjectState, word: int) -> str:
    return state.corpus.form(word)


def _join_sentences(state: ProjectState, word: int) -> Action:
    return actions.join_sentences(state, state.corpus.sentence_of(word))
