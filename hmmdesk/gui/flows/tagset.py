"""Changing the tagset."""

from hmmdesk.gui.commands import Command
from hmmdesk.gui.flows.surroundings import Surroundings


class TagsetEditing:
    def __init__(self, around: Surroundings) -> None:
        self._around = around

    def commands(self) -> list[Command | None]:
        return []
