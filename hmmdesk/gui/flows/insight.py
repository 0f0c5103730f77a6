"""Looking into the model, and at how far the work has come."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from hmmdesk.gui.commands import Command
from hmmdesk.gui.flows.surroundings import Surroundings


class Insight:
    def __init__(
        self, around: Surroundings, show_words: Callable[[str, NDArray[np.integer]], None]
    ) -> None:
        self._around = around
        self._show_words = show_words

    def commands(self) -> list[Command | None]:
        return []

    def attach(self) -> None:
        """A project has been opened."""
