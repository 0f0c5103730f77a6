"""A sentence's trellis under each of the models that a project can show."""

from enum import Enum, auto
from functools import cached_property

import numpy as np

from hmmdesk.engine.tagger.explanation import tagger_trellis
from hmmdesk.engine.textbook.tables import Counts
from hmmdesk.engine.textbook.trellis import Trellis, textbook_trellis
from hmmdesk.errors import HmmdeskError
from hmmdesk.learning.model.snapshot import Snapshot
from hmmdesk.progress import Progress, unwatched
from hmmdesk.translation import tr

SMOOTHING = 0.01


class TrellisKind(Enum):
    SMOOTHED = auto()
    UNSMOOTHED = auto()
    SUGGESTING = auto()


class Trellises:
    """Of one snapshot. It counts the tags once, for any number of sentences."""

    def __init__(self, snapshot: Snapshot) -> None:
        self.snapshot = snapshot

    def of(
        self, sentence: int, kind: TrellisKind, hold: bool, progress: Progress = unwatched
    ) -> Trellis:
        """With `hold`, only paths through the checked tags count."""
        snapshot = self.snapshot
        if snapshot.tagger is None:
            raise HmmdeskError(tr("There is no model yet. Tag some words first."))
        words = np.arange(*snapshot.text.starts[sentence : sentence + 2])
        clamps = snapshot.labels.clamps(words) if hold else np.full(len(words), -1)
        if kind is TrellisKind.SUGGESTING:
            return tagger_trellis(snapshot.tagger, words, clamps, progress)
        smoothing = SMOOTHING if kind is TrellisKind.SMOOTHED else 0.0
        return textbook_trellis(snapshot.text, self._counts, words, clamps, smoothing, progress)

    @cached_property
    def _counts(self) -> Counts:
        return Counts.of(self.snapshot.text, self.snapshot.labels)
