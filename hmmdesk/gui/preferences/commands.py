"""The preferences, zooming, and showing or hiding the panels."""

from dataclasses import replace
from functools import partial

from PySide6.QtGui import QKeySequence

from hmmdesk.gui.context import Context
from hmmdesk.gui.preferences.dialog import PreferencesChoice, PreferencesDialog
from hmmdesk.gui.shell.commands import Command, Entry, Needs
from hmmdesk.gui.widgets.theme import apply_theme
from hmmdesk.project.history.actions import change_settings
from hmmdesk.project.history.undo_log import Action
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.translation import tr

_ZOOM_STEP = 1.12
_SAMPLE_WORDS = 12
_Standard = QKeySequence.StandardKey


class PreferenceCommands:
    def __init__(self, context: Context) -> None:
        self._context = context

    def preferences_command(self) -> Command:
        keys = "Ctrl+,", _Standard.Preferences
        return Command("preferences", tr("&Preferences…"), self._ask, keys, Needs.NOTHING)

    def commands(self) -> list[Entry]:
        zoom, always = self._context.preferences.zoom, Needs.NOTHING
        lists, word = (partial(self._toggle, name) for name in ("lists", "word"))
        return [
            Command("lists panel", tr("&Documents and tags"), lists, ["F9"], Needs.PROJECT, True),
            Command("word panel", tr("&Word panel"), word, ["Shift+F9"], Needs.PROJECT, True),
            None,
            Command(
                "larger", tr("Zoom &in"), partial(zoom, _ZOOM_STEP), ["Ctrl++", "Ctrl+="], always
            ),
            Command("smaller", tr("Zoom &out"), partial(zoom, 1 / _ZOOM_STEP), ["Ctrl+-"], always),
            Command("usual size", tr("&Usual size"), partial(zoom, None), ["Ctrl+0"], always),
        ]

    def attach(self) -> None:
        """A project has been opened."""
        self._context.session.storage.sign_as(self._context.preferences.annotator)

    def _toggle(self, name: str) -> None:
        self._context.workspace.toggle_panel(name)

    def _ask(self) -> None:
        context, workspace = self._context, self._context.open_workspace()
        settings, sample = None, ""
        if workspace:
            corpus, cursor = workspace.editor.corpus, workspace.editor.cursor
            settings = workspace.session.state.settings
            sample = " ".join(corpus.spell(range(cursor, cursor + _SAMPLE_WORDS)))
        dialog = PreferencesDialog(context.window, context.preferences, settings, sample)
        dialog.chosen.connect(self._apply)
        dialog.open()

    def _apply(self, chosen: PreferencesChoice) -> None:
        def plan(state: ProjectState) -> Action | None:
            settings = replace(
                state.settings, right_to_left=chosen.right_to_left, doubt_below=chosen.doubt_below
            )
            return change_settings(state, tr("Change the project’s preferences"), settings)

        preferences = self._context.preferences
        preferences.annotator, preferences.theme = chosen.annotator, chosen.theme
        preferences.font = chosen.font
        apply_theme(chosen.theme)
        if workspace := self._context.open_workspace():
            self.attach()
            workspace.session.perform(plan, lambda: None)
