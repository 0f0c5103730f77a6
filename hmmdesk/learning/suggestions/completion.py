"""The lemmas, glosses and bundles to offer for what has been typed."""

import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, islice, product

import numpy as np

from hmmdesk.formats import LayerKind, bundle_key
from hmmdesk.project.layers.bundles import Edits, edited, features_of, universal_features
from hmmdesk.project.state.layers import FIRST
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.tagset import NO_TAG, NO_VALUE

_MOST = 60
_READINGS = 40


@dataclass(frozen=True)
class Completion:
    name: str
    count: int
    """Of the words that have it."""
    meaning: str = ""
    """What the typed words were taken for."""
    ambiguous: frozenset[str] = frozenset()
    """The attributes whose typed value, such as `Pos`, could as well be another attribute's."""
    is_guess: bool = False
    """Whether the corpus gives no reason to take it for these."""


class Completer:
    """For a lemma or a gloss. `state` is seen from its layer."""

    def __init__(self, state: ProjectState, likely: Sequence[str] = ()) -> None:
        """The `likely` values go first."""
        self.state, self._likely = state, likely

    def complete(self, typed: str) -> list[Completion]:
        """What was typed comes first, so that Enter never takes something else for it."""
        start = _folded(typed)
        known = chain(self._likely, self._by_use(), self.state.settings.allowed or ())
        found = (name for name in known if _folded(name).startswith(start))
        names = dict.fromkeys(chain(filter(None, [typed]), islice(found, _MOST)))
        return [self._completion(name) for name in names]

    def is_allowed(self, name: str) -> bool:
        allowed = self.state.layer.allowed
        return not allowed or name in allowed

    def _by_use(self) -> Iterator[str]:
        return (self.state.tagset.by_id[number].name for number in self._used)

    @cached_property
    def _used(self) -> list[int]:
        counts = self.state.tag_counts
        ids = np.argsort(-counts, kind="stable")[: np.count_nonzero(counts)]
        return list(ids[ids != NO_TAG].tolist())

    def _completion(self, name: str, meaning: str = "") -> Completion:
        tag = self.state.tagset.find(name)
        return Completion(
            tag.name if tag else name, self.state.count(tag.id) if tag else 0, meaning
        )


class BundleCompleter(Completer):
    """Each typed word is a value or the start of one (`plur gen`), `Case=Gen`, or `-case`."""

    def __init__(
        self,
        state: ProjectState,
        likely: Sequence[str] = (),
        shown: str = NO_VALUE,
        tag: int = NO_TAG,
    ) -> None:
        """The word shows the bundle `shown`, and the first layer's `tag`."""
        super().__init__(state, likely)
        self._shown, self._tag = shown, tag

    def complete(self, typed: str) -> list[Completion]:
        """First comes the shown bundle with just those attributes changed.

        If this tag never has such a set of attributes, the nearest bundle that it has had does.
        """
        if not typed:
            usual = dict.fromkeys([*self._likely, *self._with_tag, NO_VALUE])
            return [self._completion(name) for name in islice(usual, _MOST)]
        readings = self._readings(typed)
        changed = {self._edited(self._shown, edits): edits for edits in readings}
        having = {
            name: edits
            for edits in readings[::-1]
            for name, features in self._known.items()
            if all(features.get(one) == value for one, value in edits.items())
        }
        alone = {self._edited(NO_VALUE, edits): edits for edits in readings if any(edits.values())}
        fitting = sorted(
            (name for name in having if name in self._with_tag),
            key=lambda name: (readings.index(having[name]), *self._distance(name)),
        )
        spelt = [name for name in self._known if typed.casefold() in name.casefold()]
        shapes = {frozenset(self._known[name]) for name in self._with_tag}
        plain = [name for name in list(changed)[:1] if frozenset(features_of(name) or ()) in shapes]
        names = [
            *plain,
            *fitting[:1],
            *list(changed)[:1],
            *fitting,
            *changed,
            *alone,
            *having,
            *spelt,
        ]
        if (
            typed == NO_VALUE
            or self.state.tagset.find(typed)
            or ("|" in typed and " " not in typed)
        ):
            names.insert(0, typed)
        meanings = having | alone | changed
        distinct = {
            bundle_key(name): name for name in [*islice(dict.fromkeys(names), _MOST), typed]
        }
        return [self._explained(name, meanings.get(name, {})) for name in distinct.values()]

    def _explained(self, name: str, edits: Edits) -> Completion:
        shared = Counter(value for _, value in self._on_offer)
        ambiguous = {one: value for one, value in edits.items() if value and shared[value] > 1}
        had = [self._known[bundle].items() for bundle in self._with_tag]
        is_guess = not all(any(one in own for own in had) for one in ambiguous.items())
        found = self._completion(name, _meaning(edits))
        return replace(found, ambiguous=frozenset(ambiguous), is_guess=is_guess)

    def _distance(self, name: str) -> tuple[int, int, int]:
        shown = (features_of(self._shown) or {}).items()
        likely = self._likely.index(name) if name in self._likely else len(self._likely)
        return len(shown ^ self._known[name].items()), likely, -self._with_tag[name]

    def _edited(self, name: str, edits: Edits) -> str:
        return self._completion(edited(name, edits, self._known)).name

    def _readings(self, typed: str) -> list[Edits]:
        """A word such as `imp` may be meant for several attributes."""
        meant = [self._features(word) for word in typed.replace("|", " ").split()]
        readings = (dict(one) for one in islice(product(*meant), 10 * _READINGS))
        return list(islice((one for one in readings if len(one) == len(meant)), _READINGS))

    def _features(self, word: str) -> list[tuple[str, str | None]]:
        """Whole values before beginnings, and those that this tag has had before UD's others."""
        wanted = word.casefold()
        if wanted.startswith("-"):
            own = (features_of(self._shown) or {}).items()
            starts = [one for one in own if any(p.casefold().startswith(wanted[1:]) for p in one)]
            return [(attribute, None) for attribute, _ in starts]
        head, equals, tail = wanted.rpartition("=")

        def closeness(feature: tuple[str, str]) -> int:
            attribute, value = (part.casefold() for part in feature)
            meaning = universal_features().get("=".join(feature), "")
            tests = (
                value == tail and attribute.startswith(head),
                value.startswith(tail) and attribute.startswith(head),
                not equals and (attribute.startswith(tail) or meaning.startswith(tail)),
                True,
            )
            return tests.index(True)

        found: list[tuple[str, str | None]] = [
            one for one in sorted(self._on_offer, key=closeness) if closeness(one) < 3
        ]
        attribute, _, value = word.partition("=")
        known = {"=".join(map(str, one)).casefold() for one in found}
        if attribute and value and wanted not in known:
            found.append((attribute, value))
        return found

    @cached_property
    def _on_offer(self) -> list[tuple[str, str]]:
        own = (self._known[name].items() for name in (*self._with_tag, *self._known))
        universal = ((features_of(name) or {}).items() for name in universal_features())
        return list(dict.fromkeys(chain.from_iterable(chain(own, universal))))

    @cached_property
    def _known(self) -> dict[str, dict[str, str]]:
        """The bundles in use or allowed, the commonest first."""
        names = chain(self._by_use(), self.state.settings.allowed or ())
        return {name: features_of(name) or {} for name in names}

    @cached_property
    def _with_tag(self) -> dict[str, int]:
        state = self.state
        own = (
            state.tags if self._tag == NO_TAG else state.tags[state.by_id[FIRST].tags == self._tag]
        )
        counts = np.bincount(own, minlength=state.tagset.next_id)
        ids = sorted((one for one in self._used if counts[one]), key=lambda one: -counts[one])
        return {state.tagset.by_id[one].name: int(counts[one]) for one in ids}


def completer_for(
    state: ProjectState, likely: Sequence[str] = (), shown: str = NO_VALUE, tag: int = NO_TAG
) -> Completer:
    if state.layer.kind is LayerKind.FEATURES:
        return BundleCompleter(state, likely, shown, tag)
    return Completer(state, likely)


def _meaning(edits: Edits) -> str:
    features = (f"{attribute}={value}" for attribute, value in edits.items() if value)
    return ", ".join(universal_features().get(one, one) for one in features)


def _folded(text: str) -> str:
    """Without case and accents, so that `awon` finds `àwọn`."""
    if text.isascii():
        return text.lower()
    parts = unicodedata.normalize("NFD", text.casefold())
    return "".join(letter for letter in parts if not unicodedata.combining(letter))
