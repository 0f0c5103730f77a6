"""Finding words, and listing them in the concordance."""

import numpy as np
from numpy.typing import NDArray
from PySide6.QtWidgets import QLineEdit

from hmmdesk.gui.commands import Command
from hmmdesk.gui.flows.surroundings import Surroundings


class Finding:
    def __init__(self, around: Surroundings) -> None:
        self._around = around
        self.box = QLineEdit(placeholderText="Find a word or tag")

    def commands(self) -> list[Command | None]:
        return []

    def attach(self) -> None:
        """A project has been opened."""

    def show_words(self, title: str, words: NDArray[np.integer]) -> None:
        """List these words of the present state."""
