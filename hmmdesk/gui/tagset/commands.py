"""Changing the tagset."""

from functools import partial

from hmmdesk.gui.context import Surroundings
from hmmdesk.gui.shell.commands import Command, Entry, Needs
from hmmdesk.gui.tagset.dialog import TagsetDialog
from hmmdesk.project.state.tagset import NO_TAG
from hmmdesk.translation import tr


class TagsetEditing:
    def __init__(self, around: Surroundings) -> None:
        self._around = around

    def commands(self) -> list[Entry]:
        edit = partial(edit_tagset, self._around)
        return [Command("tagset", tr("Edit the &tagset…"), edit, ["Ctrl+T"], Needs.PROJECT)]


def edit_tagset(around: Surroundings, tag: int = NO_TAG) -> None:
    around.session.flush()
    TagsetDialog(around.window, around.desk.editor, around.preferences, tag).open()
