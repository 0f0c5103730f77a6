"""A sentence's trellis under each of the models that a project can show."""

from enum import Enum, auto
from functools import cached_property

import numpy as np

from hmmdesk.engine.tables import Counts
from hmmdesk.engine.trellis import Trellis, tagger_trellis, textbook_trellis
from hmmdesk.errors import HmmdeskError
from hmmdesk.learning.model.snapshot import Lesson
from hmmdesk.progress import Progress, unwatched
from hmmdesk.translation import tr

SMOOTHING = 0.01


class Kind(Enum):
    SMOOTHED = auto()
    UNSMOOTHED = auto()
    SUGGESTING = auto()


class Trellises:
    """Of one lesson. It counts the tags once, for any number of sentences."""

    def __init__(self, lesson: Lesson) -> None:
        self.lesson = lesson

    def of(self, sentence: int, kind: Kind, hold: bool, progress: Progress = unwatched) -> Trellis:
        """With `hold`, only paths through the checked tags count."""
        lesson = self.lesson
        if lesson.tagger is None:
            raise HmmdeskError(tr("There is no model yet. Tag some words first."))
        words = np.arange(*lesson.text.starts[sentence : sentence + 2])
        clamps = lesson.labels.clamps(words) if hold else np.full(len(words), -1)
        if kind is Kind.SUGGESTING:
            return tagger_trellis(lesson.tagger, words, clamps, progress)
        smoothing = SMOOTHING if kind is Kind.SMOOTHED else 0.0
        return textbook_trellis(lesson.text, self._counts, words, clamps, smoothing, progress)

    @cached_property
    def _counts(self) -> Counts:
        return Counts.of(self.lesson.text, self.lesson.labels)
