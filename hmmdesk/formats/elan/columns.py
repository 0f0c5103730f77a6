"""The tiers that say something of each word, as columns."""

from collections.abc import Collection, Iterator
from functools import cached_property
from typing import NamedTuple

from hmmdesk.formats.core.layers import (
    MORPHEME_GLOSS,
    MORPHEME_TAG,
    MORPHEMES,
    OTHER_ANALYSES,
    strung_together,
)
from hmmdesk.formats.elan.choosing import holds_morphemes
from hmmdesk.formats.elan.tiers import ANALYSIS, Annotation, AnnotationFile, Content, Tier

WHOLE = -1
GLOSS_JOINER = "."


class Word(NamedTuple):
    """What takes a tag."""

    annotation: Annotation
    piece: int = WHOLE
    """Its number within an utterance whose words have no annotations of their own."""


class Columns:
    """Of one speaker's words or morphemes.

    They are `spaced` if the tier holds utterances, and each column a value for each of their words.
    """

    def __init__(self, words: Tier, tag_roles: Collection[str], spaced: bool = False) -> None:
        self.words, self.spaced = words, spaced
        self.morphemes: Tier | None = None
        tiers = [
            tier
            for tier in self._below(words.anchor, tag_roles)
            if tier not in (words, *words.ancestors)
            and (not spaced or tier.role in tag_roles or tier.content in ANALYSIS)
        ]
        self.tags = next((t for role in tag_roles for t in tiers if t.role == role), None)
        self.others = {t.role: t for t in tiers if t.role not in tag_roles}

    def _below(self, top: Tier, tag_roles: Collection[str]) -> Iterator[Tier]:
        for tier in top.children:
            known = tier.role in tag_roles or tier.content in ANALYSIS or top.content in ANALYSIS
            if holds_morphemes(tier) and tier.role not in tag_roles:
                self.morphemes = self.morphemes or (None if self.spaced else tier)
            elif known or not (tier.may_subdivide if self.spaced else tier.subdivides):
                yield tier
                yield from self._below(tier, tag_roles)

    def value(self, word: Word, tier: Tier | None) -> str:
        if tier is None or (word.piece != WHOLE and not self.spaced):
            return ""
        if self.spaced:
            pieces = spaced_values(word.annotation, tier)
            return pieces[word.piece] if pieces else ""
        return value_on(word.annotation, tier)

    @cached_property
    def _alternatives(self) -> list[Tier]:
        """The tiers on which a second annotation is a second analysis."""
        tiers = [t for t in self.others.values() if t.content in (Content.LEMMA, Content.FEATURES)]
        if self.tags:
            tiers += [self.tags, *(t for t in self.tags.ancestors if t in self.others.values())]
        return [tier for tier in tiers if tier.subdivides]

    def is_ambiguous(self, word: Word) -> bool:
        tiers = self._alternatives if word.piece == WHOLE else ()
        return any(len(word.annotation.on(tier)) > 1 for tier in tiers)

    @cached_property
    def strung(self) -> dict[str, Tier]:
        """The columns that are put together from a word's morphemes, or from its analyses."""
        found = {}
        if self.tags and any(self._other_analyses(one) for one in self.words.annotations):
            found[OTHER_ANALYSES] = self.tags
        if self.morphemes is None or not self.morphemes.values:
            return found
        below = [tier for tier in self.morphemes.descendants() if tier.values]
        found[MORPHEMES] = self.morphemes
        for name, content in ((MORPHEME_GLOSS, Content.GLOSS), (MORPHEME_TAG, Content.TAG)):
            for tier in (one for one in below if one.content is content):
                found[f"{name}:{tier.role}" if name in found else name] = tier
        return found

    def _other_analyses(self, word: Annotation) -> str:
        """Their tags, each after its lemma if that is not the first analysis's."""
        if self.tags is None or self.spaced or not self._alternatives:
            return ""
        under = [word]
        for tier in reversed([self.tags, *self.tags.ancestors]):
            if word.tier in tier.ancestors:
                under = [child for one in under for child in tier.under.get(one, ())]
        first = under[0].parent if under else None
        analyses = (
            f"{one.parent.value} {one.value}"
            if one.parent and first and one.parent.value != first.value
            else one.value
            for one in under
            if one.value
        )
        return ", ".join(list(dict.fromkeys(analyses))[1:])

    def strung_value(self, word: Word, tier: Tier) -> str:
        if tier is self.tags:
            return self._other_analyses(word.annotation) if word.piece == WHOLE else ""
        found = word.annotation.on(self.morphemes) if self.morphemes and word.piece == WHOLE else []
        forms = [one.value for one in found]
        return strung_together(forms, [value_on(one, tier) for one in found])


def value_on(annotation: Annotation, tier: Tier) -> str:
    """That of the first analysis. Several glosses, though, are the parts of one, such as 1.SG."""
    found = annotation.on(tier)
    if len(found) > 1 and tier.content is Content.GLOSS:
        return GLOSS_JOINER.join(one.value for one in found if one.value)
    return found[0].value if found else ""


def spaced_values(utterance: Annotation, tier: Tier) -> list[str] | None:
    """One for each of its words, or none at all. `None` if they cannot be paired with the words."""
    found = utterance.on(tier)
    if not any(one.value for one in found):
        return []
    values = [value for one in found for value in one.value.split() or [""]]
    return values if len(values) == len(utterance.value.split()) else None


def has_place(file: AnnotationFile, annotation: Annotation, tier: Tier | None) -> bool:
    """Whether the tier has an annotation for it or can be given one. `None` is a new tier."""
    if tier is None or tier.parent is None:
        return annotation.id not in file.ambiguous
    if annotation.on(tier):
        return True
    if not (parents := annotation.on(tier.parent)):
        return has_place(file, annotation, tier.parent)
    parent = parents[0]
    if not tier.aligned:
        return parent.id not in file.ambiguous
    if parent.slots is None or parent in parent.tier.crowded:
        return False
    # Annotations of one tier may not overlap.
    free = not any(a.time < parent.end_time and parent.time < a.end_time for a in tier.strays)
    return free and (tier.element.get("PARENT_REF") == tier.parent.id or file.is_timed(parent))
