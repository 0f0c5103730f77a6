"""The commonest confusions of a layer that has too many values for a matrix."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from hmmdesk.formats import LayerKind, parse_bundle
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.tagset import NO_TAG, NO_VALUE, Tag
from hmmdesk.translation import tr

COMMONEST = 100


@dataclass(frozen=True, eq=False)
class Confusion:
    checked: str
    given: str
    """Both are fit to show."""
    word_ids: NDArray[np.int32]


def commonest_confusions(
    state: ProjectState,
    given: NDArray[np.int32],
    scored: NDArray[np.bool_],
    new_values: Sequence[str],
) -> list[Confusion]:
    """Features go by attribute, so one word can be in several. No suggestion is no confusion."""
    wrong = np.flatnonzero(scored & (given != state.tags) & (given != NO_TAG))
    of_pair: dict[tuple[int, int], list[int]] = defaultdict(list)
    pairs = zip(state.tags[wrong].tolist(), given[wrong].tolist(), strict=True)
    for word, pair in zip(wrong.tolist(), pairs, strict=True):
        of_pair[pair].append(word)
    by_id = state.tagset.by_id
    words: dict[tuple[str, str], list[int]] = defaultdict(list)
    for (checked, suggested), some in of_pair.items():
        name = new_values[-suggested - 1] if suggested < 0 else by_id[suggested].name
        for difference in _differences(state.layer.kind, by_id[checked].name, name):
            words[difference] += some
    order = sorted(words, key=lambda names: (-len(words[names]), names))[:COMMONEST]
    return [Confusion(*names, state.corpus.word_ids[words[names]]) for names in order]


def _differences(kind: LayerKind, checked: str, given: str) -> Iterator[tuple[str, str]]:
    ours, theirs = (parse_bundle("" if one == NO_VALUE else one) for one in (checked, given))
    if kind is not LayerKind.FEATURES or ours is None or theirs is None:
        yield Tag(checked).title, Tag(given).title
        return
    for attribute in ours | theirs:
        if ours.get(attribute) != theirs.get(attribute):
            yield _feature(attribute, ours), _feature(attribute, theirs)


def _feature(attribute: str, bundle: dict[str, str]) -> str:
    if attribute in bundle:
        return f"{attribute}={bundle[attribute]}"
    # Translators: such as "no Case", for a word that lacks that feature.
    return tr("no {attribute}", attribute=attribute)
