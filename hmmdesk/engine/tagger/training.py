"""Training a tagger, and the settings that it takes."""

from collections.abc import Mapping
from dataclasses import dataclass

from hmmdesk.engine.fitting.steps import FitOptions, fit
from hmmdesk.engine.inputs.checks import check_labels, check_lists, check_not_negative
from hmmdesk.engine.inputs.text import Labels, Text
from hmmdesk.engine.polling import Poll, no_poll
from hmmdesk.engine.tagger.tagger import Model, Tagger, parameters_of


@dataclass(frozen=True)
class Settings:
    """What a tagger learns from, besides the text and its tags.

    The labels' tagset must hold every tag that is named here.
    """

    plain: bool = False
    """Use the textbook HMM, lightly smoothed, and Viterbi."""
    word_list: Mapping[str, tuple[str, ...]] | None = None
    """The tags that each word can have."""
    start: Model | None = None
    """A model made elsewhere, to which the text's own tags are added."""
    refine: int = 0
    """Iterations of Baum-Welch to run after counting: `Refinement.iterations`."""
    classes: Mapping[str, tuple[str, ...]] | None = None
    """For each tag, the words of the discovered classes that were given it: `Discovery.named`."""


DEFAULTS = Settings()


def train(
    text: Text, labels: Labels, settings: Settings = DEFAULTS, *, poll: Poll = no_poll
) -> Tagger:
    """Learn from the tags in `labels` and from all the words of `text`.

    The same input gives the same tagger. Work that does not depend on tags is kept with `text`.
    """
    check_labels(text, labels)
    check_lists(word_list=settings.word_list, classes=settings.classes)
    check_not_negative(refine=settings.refine)
    start = None if settings.start is None else parameters_of(settings.start)
    options = FitOptions(
        settings.plain, settings.word_list, start, settings.refine, settings.classes
    )
    return Tagger(fit(text, labels, options, poll))
