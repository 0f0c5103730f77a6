"""Bundles of features: showing them briefly, and changing them by attribute."""

from collections.abc import Container, Iterable, Mapping
from functools import cache
from importlib.resources import files
from itertools import combinations, islice

from hmmdesk.formats import LayerKind, parse_bundle
from hmmdesk.project.state.tagset import NO_VALUE, Tag

Edits = Mapping[str, str | None]
"""The new value of some attributes. `None` takes one away."""

_ORDER_SAMPLE = 200


@cache
def universal_features() -> dict[str, str]:
    """The meaning of each of UD's usual features, such as `Case=Gen`."""
    path = files("hmmdesk.resources") / "tagsets" / "universal-features.tsv"
    return dict(line.split("\t") for line in path.read_text(encoding="utf-8").splitlines())


def features_of(name: str) -> dict[str, str] | None:
    """`None` for a bundle in some other convention."""
    return {} if name == NO_VALUE else parse_bundle(name)


def briefly(bundle: Tag, in_full: Container[str] = ()) -> str:
    """The values alone, as in "Gen Plur", with the attribute where a value says nothing.

    The attributes `in_full` are named too.
    """
    if not (features := features_of(bundle.name)):
        return bundle.title
    return " ".join(_brief(one, value, one in in_full) for one, value in features.items())


def _brief(attribute: str, value: str, in_full: bool) -> str:
    if value == "Yes":
        return attribute
    return f"{attribute}={value}" if in_full else value + "".join(attribute.partition("[")[1:])


def briefly_in(kind: LayerKind, value: Tag) -> str:
    """A value of any layer, as the text shows it."""
    return briefly(value) if kind is LayerKind.FEATURES else value.title


def edited(name: str, edits: Edits, known: Iterable[str] = ()) -> str:
    """A bundle that does not parse is replaced. The first `known` show the attributes' order."""
    features = {**(features_of(name) or {}), **edits}
    attributes = _ordered([one for one, value in features.items() if value], known)
    return "|".join(f"{one}={features[one]}" for one in attributes) or NO_VALUE


def _ordered(attributes: list[str], known: Iterable[str]) -> list[str]:
    """Alphabetically, as UD has them, unless the corpus has its own order."""
    ordered = sorted(attributes, key=str.lower)
    votes = dict.fromkeys(combinations(ordered, 2), 0)
    for name in islice(known, _ORDER_SAMPLE) if votes else ():
        for one, other in combinations((a for a in features_of(name) or () if a in ordered), 2):
            pair = (one, other) if (one, other) in votes else (other, one)
            votes[pair] += 1 if pair[0] == one else -1
    behind = [other if count >= 0 else one for (one, other), count in votes.items()]
    return sorted(ordered, key=behind.count)
