"""What a tagger learns from, besides the text and its tags."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from hmmdesk.engine.model import Model


@dataclass(frozen=True)
class Settings:
    """The labels' tagset must hold every tag that is named here."""

    plain: bool = False
    """Use the textbook HMM, lightly smoothed, and Viterbi."""
    word_list: Mapping[str, tuple[str, ...]] | None = None
    """The tags that each word can have."""
    start: "Model | None" = None
    """A model made elsewhere, to which the text's own tags are added."""
