"""How many keys it takes to reach a value in the text, and to type one."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate

from hmmdesk.formats import LayerKind, bundle_key
from hmmdesk.learning.slips.spelling import letters_in_common
from hmmdesk.learning.suggestions.completion import completer_for
from hmmdesk.learning.suggestions.spots import Spot
from hmmdesk.project.layers.bundles import features_of
from hmmdesk.project.state.layers import FIRST
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.tagset import NO_TAG, NO_VALUE

_OPEN = _ENTER = _EDGE = 1
_SHORT = 3

Names = Mapping[int, str]
"""By the id of a layer, one word's value in it."""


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


def to_type(state: ProjectState, name: str, shown: Names, likely: Sequence[str] = ()) -> int:
    """A value that no digit gives, on the line from which `state` is seen.

    `shown` is what the word shows, and `likely` what the digits would give.
    """
    known, kind, old = state.tagset.find(name), state.layer.kind, shown.get(state.layer_id)
    if kind is LayerKind.TAG:
        return 1 if known and known.key else _OPEN + len(name) + _ENTER
    name, tag = known.name if known else name, state.layers[0].tagset.find(shown.get(FIRST, ""))
    completer = completer_for(state, likely, old or NO_VALUE, tag.id if tag else NO_TAG)
    keys = _to_enter(name)
    if kind is LayerKind.FEATURES:
        tries = _feature_words(name, old or NO_VALUE)
    else:
        tries = (name[:letters] for letters in range(1, len(name)))
        if old:
            kept = letters_in_common(old, name)
            keys = min(keys, _OPEN + _EDGE + len(old) + len(name) - 2 * kept + _ENTER)
    for typed in sorted({"", *tries}, key=lambda one: (len(one), one)):
        if _to_enter(typed) < keys:
            found = completer.complete(typed)
            offered = [bundle_key(one.name) for one in found]
            if bundle_key(name) in offered:
                downs = offered.index(bundle_key(name)) + found[0].is_guess
                keys = min(keys, _to_enter(typed) + downs)
    return keys


def _to_enter(typed: str) -> int:
    """The first letter opens the list, unless it has other work."""
    return _OPEN * (typed[:1] in "123456789/") + len(typed) + _ENTER


def _feature_words(bundle: str, shown: str) -> Iterator[str]:
    """What she might type: more and more of what differs, or of the whole, short or in full."""
    wanted, old = features_of(bundle) or {}, features_of(shown) or {}
    new = {one: value for one, value in wanted.items() if old.get(one) != value}
    gone = [f"-{one.lower()[:_SHORT]}" for one in old if one not in wanted]
    for features, others in ((new, gone), (wanted, [])):
        values = [value.lower() for value in features.values()]
        in_full = [f"{one}={value}" for one, value in features.items()]
        for words in ([value[:_SHORT] for value in values], values, in_full):
            yield from words
            yield from accumulate([*words, *others], lambda typed, word: f"{typed} {word}")
