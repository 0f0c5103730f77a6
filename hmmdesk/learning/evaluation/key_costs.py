"""How many keys it takes to reach a value in the text, and to type one."""

from collections.abc import Sequence

from hmmdesk.formats import LayerKind
from hmmdesk.learning.suggestions.spots import Spot
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.tagset import NO_VALUE

_OPEN = _ENTER = _EDGE = 1


def to_reach(
    target: Spot, cursor: Spot, words: range, lines: Sequence[int], doubtful: Sequence[Spot]
) -> int:
    """By Tab, Home or End, and then the arrows. `doubtful` are the sentence's, in order."""

    def by_arrows(start: Spot) -> int:
        down = (lines.index(target.line) - lines.index(start.line)) % len(lines)
        edge = _EDGE + min(target.word - words.start, words[-1] - target.word)
        return min(abs(target.word - start.word), edge) + min(down, len(lines) - down)

    here = cursor.word, lines.index(cursor.line)
    ahead = (spot for spot in doubtful if (spot.word, lines.index(spot.line)) > here)
    return min(tabs + by_arrows(spot) for tabs, spot in enumerate([cursor, *ahead]))


def to_type(state: ProjectState, name: str) -> int:
    """A value that no digit gives, on the line from which `state` is seen."""
    known, kind = state.tagset.find(name), state.layer.kind
    if kind is LayerKind.TAG and known and known.key:
        return 1
    opening = _OPEN * (kind in (LayerKind.TAG, LayerKind.FEATURES))
    used = [tag.name for tag in state.tagset if state.count(tag.id)]
    used.sort(key=lambda one: -state.count(state.tagset.by_name[one].id))
    name = known.name if known else name
    if kind is LayerKind.FEATURES and name != NO_VALUE:
        return opening + _by_values(name, used) + _ENTER
    return opening + _by_letters(name, used) + _ENTER


def _by_letters(name: str, used: list[str]) -> int:
    """Some letters, and Down to its place among the values that begin so."""
    keys = len(name)
    for letters in range(1, len(name) if name in used else 0):
        used = [one for one in used if one.startswith(name[:letters])]
        keys = min(keys, letters + 1 + used.index(name))
    return keys


def _by_values(bundle: str, used: list[str]) -> int:
    """Values with spaces between, the most telling first, and Down among the bundles with them.

    A feature that no word has had is typed with its attribute.
    """
    having = {one: set(one.split("|")) for one in used}
    seen = set[str]().union(*having.values())
    lengths = {
        feature: len(feature.rpartition("=")[2] if feature in seen else feature)
        for feature in bundle.split("|")
    }
    keys, typed = sum(lengths.values()) + len(lengths) - 1, -1
    while bundle in used and lengths:
        places = {
            feature: [one for one in used if feature in having[one]].index(bundle)
            for feature in lengths
        }
        feature = min(lengths, key=lambda one: lengths[one] + places[one])
        typed += lengths.pop(feature) + 1
        keys = min(keys, typed + places[feature])
        used = [one for one in used if feature in having[one]]
    return keys
