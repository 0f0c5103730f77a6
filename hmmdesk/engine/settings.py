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
    refine: int = 0
    """Iterations of Baum-Welch to run after counting: `Refinement.iterations`."""
    classes: Mapping[str, tuple[str, ...]] | None = None
    """For each tag, the words of the discovered classes that were given it: `Discovery.named`."""


DEFAULTS = Settings()
