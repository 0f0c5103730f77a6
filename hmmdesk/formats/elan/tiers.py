"""The tiers of an ELAN file, with each annotation linked to its parent."""

from bisect import bisect_right
from dataclasses import dataclass, field
from functools import cached_property

from hmmdesk.formats.core.spans import clean_word
from hmmdesk.formats.core.xml import Element


@dataclass(slots=True, eq=False)
class Annotation:
    value: str
    element: Element
    time: float = 0
    end_time: float = 0
    rank: int = 0
    """Its place on its tier, among annotations of the same time."""
    parent: "Annotation | None" = None


@dataclass(eq=False)
class Tier:
    name: str
    kind: str
    """Its linguistic type."""
    parent: "Tier | None" = None
    depth: int = 0
    annotations: list[Annotation] = field(default_factory=list)

    @cached_property
    def values(self) -> list[str]:
        return [annotation.value for annotation in self.annotations if annotation.value]

    @cached_property
    def single_words(self) -> bool:
        return sum(" " not in value for value in self.values) > 0.8 * len(self.values)

    @cached_property
    def subdivides(self) -> bool:
        return len({id(a.parent) for a in self.annotations if a.parent}) < sum(
            a.parent is not None for a in self.annotations
        )


def read_tiers(root: Element) -> list[Tier]:
    """Parents come before their children, and annotations are in the order of the recording."""
    times = {
        slot.get("TIME_SLOT_ID"): float(slot.get("TIME_VALUE"))
        for slot in root.find("TIME_SLOT")
        if slot.get("TIME_VALUE").isdecimal()
    }
    tiers: dict[str, Tier] = {}
    by_id: dict[str, Annotation] = {}
    waiting = root.named("TIER")
    while waiting:
        ready = [tier for tier in waiting if tier.get("PARENT_REF") in ("", *tiers)] or waiting
        waiting = [tier for tier in waiting if tier not in ready]
        for element in ready:
            parent = tiers.get(element.get("PARENT_REF"))
            name, kind = clean_word(element.get("TIER_ID")), element.get("LINGUISTIC_TYPE_REF")
            tier = Tier(name, kind, parent, parent.depth + 1 if parent else 0)
            tiers[element.get("TIER_ID")] = tier
            _fill(tier, element, times, by_id)
    return list(tiers.values())


def _fill(
    tier: Tier, element: Element, times: dict[str, float], by_id: dict[str, Annotation]
) -> None:
    above = tier.parent.annotations if tier.parent else []
    starts = [annotation.time for annotation in above]
    time = 0.0
    for inner in (child for outer in element.named("ANNOTATION") for child in outer.children):
        value = clean_word("".join(value.text for value in inner.children))
        annotation = by_id[inner.get("ANNOTATION_ID")] = Annotation(value, inner)
        if inner.name == "REF_ANNOTATION":
            annotation.parent = parent = by_id.get(inner.get("ANNOTATION_REF"))
            if parent is not None:
                annotation.time, annotation.end_time = parent.time, parent.end_time
        else:
            # The inner slots of a subdivision often have no time. They follow the slot before.
            time = annotation.time = times.setdefault(inner.get("TIME_SLOT_REF1"), time)
            annotation.end_time = times.setdefault(inner.get("TIME_SLOT_REF2"), time + 1e-4)
            at = bisect_right(starts, time) - 1
            if at >= 0 and time <= above[at].end_time:
                annotation.parent = above[at]
        tier.annotations.append(annotation)
    following = {a.element.get("PREVIOUS_ANNOTATION"): a for a in tier.annotations}
    following.pop("", None)
    for first in tier.annotations:
        link = None if first.element.get("PREVIOUS_ANNOTATION") else first
        while link and (after := following.pop(link.element.get("ANNOTATION_ID"), None)):
            after.rank, link = link.rank + 1, after
    tier.annotations.sort(key=lambda a: (a.time, a.parent.rank if a.parent else 0, a.rank))
    for rank, annotation in enumerate(tier.annotations):
        annotation.rank = rank
