"""The learning curve: accuracy on held-out sentences against the number of checked words."""

from dataclasses import dataclass

import numpy as np

from hmmdesk.learning.evaluation.cross_validation import fold_numbers, predict
from hmmdesk.learning.evaluation.fair_sample import fair_sample, without_repeats
from hmmdesk.learning.evaluation.progress_figures import FOLDS, has_enough, too_few
from hmmdesk.learning.model.inputs import engine_settings
from hmmdesk.learning.model.snapshot import Snapshot
from hmmdesk.progress import Progress, step, unwatched
from hmmdesk.translation import tr

_MOST_POINTS = 8
_FEWEST_WORDS = 20


@dataclass(frozen=True)
class Point:
    words: int
    model: float
    looked_up: float


@dataclass(frozen=True)
class Curve:
    points: tuple[Point, ...]
    held_out: int


def learning_curve(snapshot: Snapshot, progress: Progress = unwatched) -> Curve:
    """The last fold of the fair sample is the test. Each model learns from the first so many of
    the other checked words, and from no unchecked tag."""
    text, labels = snapshot.text, snapshot.labels
    sample = fair_sample(text, snapshot.state.done) & labels.checked
    if not has_enough(snapshot, sample):
        raise too_few(tr("A learning curve"))
    last = fold_numbers(text, labels, sample, FOLDS) == FOLDS - 1
    tested, taught = sample & last, np.flatnonzero(without_repeats(text, labels.checked & ~last))
    sizes, settings, points = _sizes(len(taught)), engine_settings(snapshot.state.settings), []
    for at, size in enumerate(sizes):
        hidden = np.ones(len(tested), np.bool_)
        hidden[taught[:size]] = False
        given = predict(text, labels, settings, hidden, step(progress, at, len(sizes)))
        rights = (tags[tested] == labels.tags[tested] for tags in (given.tags, given.looked_up))
        points.append(Point(size, *(float(right.mean()) for right in rights)))
    return Curve(tuple(points), int(tested.sum()))


def _sizes(most: int) -> list[int]:
    """Round numbers that are evenly spread on a logarithmic scale, and then `most`."""
    for leads in ((1, 2, 5), (1, 3), (1,)):
        rounds = (lead * 10**power for power in range(1, 8) for lead in leads)
        sizes = [size for size in rounds if size >= _FEWEST_WORDS and 1.4 * size <= most]
        if len(sizes) < _MOST_POINTS:
            break
    return [*sizes, most]
