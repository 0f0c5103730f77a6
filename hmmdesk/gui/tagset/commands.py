"""Changing the tagset."""

from functools import partial

from hmmdesk.gui.context import Context
from hmmdesk.gui.shell.commands import Command, Entry, Needs
from hmmdesk.gui.tagset.dialog import TagsetDialog
from hmmdesk.project.state.tagset import NO_TAG
from hmmdesk.translation import tr


class TagsetCommands:
    def __init__(self, context: Context) -> None:
        self._context = context

    def commands(self) -> list[Entry]:
        edit = partial(edit_tagset, self._context)
        return [Command("tagset", tr("Edit the &tagset…"), edit, ["Ctrl+T"], Needs.PROJECT)]


def edit_tagset(context: Context, tag: int = NO_TAG) -> None:
    context.session.flush()
    TagsetDialog(context.window, context.workspace.editor, context.preferences, tag).open()
