"""Layers, and what a column's name says about the kind of layer in it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from functools import lru_cache

from hmmdesk.translation import tr


class LayerKind(StrEnum):
    TAG = "tag"
    FEATURES = "features"
    LEMMA = "lemma"
    GLOSS = "gloss"


@dataclass(frozen=True)
class Layer:
    name: str
    """As the person gave it: `feats`, `misc:Gloss`, a heading, attribute or item, or a number."""
    kind: LayerKind
    own_column: str | None = field(default=None, compare=False)
    """Where one document's source has it or is to get it, if that differs from file to file."""
    read_only: bool = field(default=False, compare=False)
    """Whether it is written only into a new file."""

    @property
    def in_source(self) -> str:
        return self.own_column or self.name

    @property
    def heading(self) -> str:
        """What to call a column that is made for it."""
        return USUAL_NAMES[self.kind] if self.name.isdecimal() else without_misc(self.name)


Layers = Mapping[Layer, Sequence[str | None]]
"""A value for each word: `None` is undecided, and "" is no value."""

MISC = "misc:"
MORPHEMES = "morphemes"
MORPHEME_GLOSS = "morpheme gloss"
MORPHEME_TAG = "morpheme tag"
"""In an interlinear text that is read by word, these three columns string a word's morphemes
together, and are only read. Glosses in several languages have `:fr` or the like added."""
OTHER_ANALYSES = "other analyses"
"""A column that is only read: what an analyser left beside a word's first analysis."""
MORPHEME_LINES = frozenset({MORPHEMES, MORPHEME_GLOSS, MORPHEME_TAG, OTHER_ANALYSES})
BOUNDARIES = "-=~"
"""Of an affix, a clitic and a reduplicant."""
_BUNDLES_IN_USE = 4096
USUAL_NAMES = {
    LayerKind.TAG: "xpos",
    LayerKind.FEATURES: "feats",
    LayerKind.LEMMA: "lemma",
    LayerKind.GLOSS: "gloss",
}
VAGUE_NAMES = ("msd", "morph", "morphology")
"""Such a column may as well hold whole tags, or morphemes."""
_NAMES = {
    LayerKind.TAG: "upos upostag cpostag xpos xpostag pos postag postags c5 ctag tag tags".split(),
    LayerKind.FEATURES: ["feats", "feat", "features", "ufeats", *VAGUE_NAMES],
    LayerKind.LEMMA: "lemma lemmas lemmata lemme lema лемма hw headword".split(),
    LayerKind.GLOSS: "gloss glosses gls glose glosa".split(),
}
_KINDS = {name: kind for kind, names in _NAMES.items() for name in names}


def name_key(name: str) -> str:
    return re.sub(r"[\W_]+", "", name.lower())


def without_misc(name: str) -> str:
    return name[len(MISC) :] if name.lower().startswith(MISC) else name


def without_language(name: str) -> str:
    return name.partition(":")[0]


def kind_of(name: str) -> LayerKind | None:
    """A language after a colon, as in FLEx's `gls:fr`, does not matter."""
    return _KINDS.get(name_key(without_misc(name).partition(":")[0]))


def parse_bundle(bundle: str) -> dict[str, str] | None:
    """Each attribute's value, or `None` for a bundle in some other convention."""
    features: dict[str, str] = {}
    for part in bundle.split("|") if bundle else ():
        attribute, _, value = part.partition("=")
        if not attribute or not value or attribute in features:
            return None
        features[attribute] = value
    return features


@lru_cache(_BUNDLES_IN_USE)
def bundle_key(bundle: str) -> str:
    """What the same features have in common, whatever their order."""
    return bundle if parse_bundle(bundle) is None else "|".join(sorted(bundle.split("|")))


def parse_columns(text: str) -> tuple[str, ...]:
    """From `xpos,misc:Gloss`. The message of a `ValueError` is fit to show."""
    names = tuple(name.strip() for name in text.split(","))
    _check_names(names, text)
    return names


def parse_layers(text: str) -> tuple[Layer, ...]:
    """From `upos,feats,lemma` or `POS,4=features`. The message of a `ValueError` is fit to show."""
    layers = tuple(_layer(item, first=not at) for at, item in enumerate(text.split(",")))
    _check_names([layer.name for layer in layers], text)
    if layers[0].kind is not LayerKind.TAG:
        raise ValueError(
            tr(
                "the first layer must hold tags. Put one before '{name}', or write {name}=tag.",
                name=layers[0].name,
            )
        )
    return layers


def _layer(item: str, first: bool) -> Layer:
    name, equals, said = (part.strip() for part in item.partition("="))
    if not equals:
        vague = first and name_key(name) in VAGUE_NAMES
        return Layer(name, LayerKind.TAG if vague else kind_of(name) or LayerKind.TAG)
    if (kind := _KINDS.get(said.lower())) is None:
        raise ValueError(
            tr(
                "'{kind}' is no kind of layer. Choose from: {kinds}.",
                kind=said,
                kinds=", ".join(LayerKind),
            )
        )
    return Layer(name, kind)


def _check_names(names: Sequence[str], text: str) -> None:
    seen = set()
    for name in names:
        if not without_misc(name) or not name.isprintable():
            raise ValueError(tr("a column's name is missing in '{text}'.", text=text))
        if name.lower() in seen:
            raise ValueError(tr("'{name}' is given twice.", name=name))
        seen.add(name.lower())


def strung_together(forms: Sequence[str], values: Sequence[str]) -> str:
    """A word's morphemes, or their glosses, by the Leipzig rules: `mi-tala=ka`, `1SG-see=LOC`.

    The forms say where the clitics are. A morpheme without a value has `?`.
    """
    if not any(value.strip(BOUNDARIES + " ") for value in values):
        return ""
    parts, before = [], ""
    for form, value in zip(forms, values, strict=True):
        if before:
            marks = before[-1] + form[:1]
            parts.append(next((mark for mark in "=~" if mark in marks), "-"))
        parts.append(value.strip(BOUNDARIES + " ") or "?")
        before = form or "?"
    return "".join(parts)
