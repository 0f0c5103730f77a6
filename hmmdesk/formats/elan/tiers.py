"""The tiers and annotations of an ELAN file, and where each lies in its bytes."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property

from hmmdesk.formats.core.spans import Memo, clean_word
from hmmdesk.formats.core.xml import Element, walk
from hmmdesk.progress import Progress

ASSOCIATION = "Symbolic_Association"
SUBDIVISION = "Symbolic_Subdivision"
BY_TIME = ("Time_Subdivision", "Included_In")
ENTRY_LINKS = ("CVE_REF", "EXT_REF")
"""The attributes that tie an annotation to an entry of a vocabulary. EAF 2.7 has only the last."""


class Content(Enum):
    """What a tier holds. The format leaves that to its name."""

    TRANSLATION = auto()
    COMMENT = auto()
    TAG = auto()
    GLOSS = auto()
    LEMMA = auto()
    FEATURES = auto()
    TITLE = auto()
    REFERENCE = auto()
    MORPHEMES = auto()
    SOUNDS = auto()
    WORDS = auto()
    SPEECH = auto()


ANALYSIS = (Content.TAG, Content.GLOSS, Content.LEMMA, Content.FEATURES)


@dataclass(slots=True, eq=False)
class Annotation:
    id: str
    tier: "Tier"
    start: int = -1
    """Of its element, if the file has it."""
    ref: str = ""
    previous: str = ""
    slots: tuple[str, str] | None = None
    value: str = ""
    value_start: int = -1
    value_end: int = -1
    """These two are of the element that holds the value, or else of the annotation's own."""
    parent: "Annotation | None" = None
    time: float = 0
    end_time: float = 0

    def on(self, tier: "Tier") -> "list[Annotation]":
        """What a tier has for it. Where a tier between them has several, the first is followed."""
        above: Annotation | None = self
        while above is not None:
            if above.tier is tier:
                return [above]
            above = above.parent
        parents = self.on(tier.parent) if tier.parent else None
        return tier.under.get(parents[0], []) if parents else []


@dataclass(eq=False)
class Tier:
    element: Element
    """Without its annotations."""
    constraint: str = ""
    parent: "Tier | None" = None
    children: "list[Tier]" = field(default_factory=list)
    annotations: list[Annotation] = field(default_factory=list)
    """Once linked: in the order of the recording, and without those that belong nowhere."""
    under: dict[Annotation, list[Annotation]] = field(default_factory=dict)
    """The same, by their parents."""
    strays: list[Annotation] = field(default_factory=list)
    """Those whose times fit no parent."""
    entry_links: dict[str, dict[str, str]] = field(default_factory=dict)
    """By value, the `ENTRY_LINKS` that its annotations have."""
    role: str = ""
    """Its name without the speaker's."""
    affixes: tuple[str, str] = ("", "")
    """What stands before and after the role in its name."""
    speaker: str = ""
    content: Content | None = None

    @property
    def id(self) -> str:
        return self.element.get("TIER_ID")

    @property
    def name(self) -> str:
        return clean_word(self.id)

    @property
    def type(self) -> str:
        return self.element.get("LINGUISTIC_TYPE_REF")

    @cached_property
    def values(self) -> list[str]:
        return [annotation.value for annotation in self.annotations if annotation.value]

    @cached_property
    def single_words(self) -> bool:
        return sum(" " not in value for value in self.values) > 0.8 * len(self.values)

    @cached_property
    def aligned(self) -> bool:
        """Whether its annotations have time slots of their own."""
        if self.annotations:
            return self.annotations[0].slots is not None
        return self.constraint in BY_TIME or not self.element.get("PARENT_REF")

    @cached_property
    def crowded(self) -> set[Annotation]:
        """Those that their times do not tell from another, which ELAN itself never allows."""
        crowded = {one for one in self.annotations if not one.time < one.end_time}
        latest: Annotation | None = None
        for one in sorted(set(self.annotations) - crowded, key=lambda one: one.time):
            if latest and one.time < latest.end_time:
                crowded |= {one, latest}
            if latest is None or one.end_time > latest.end_time:
                latest = one
        return crowded

    @property
    def subdivides(self) -> bool:
        return 0 < len(self.under) < len(self.annotations)

    @property
    def may_subdivide(self) -> bool:
        return self.subdivides or self.constraint in (SUBDIVISION, *BY_TIME)

    @property
    def anchor(self) -> "Tier":
        """The highest tier that has one annotation for each of its own."""
        return self.parent.anchor if self.parent and not self.may_subdivide else self

    @property
    def ancestors(self) -> "list[Tier]":
        return [self.parent, *self.parent.ancestors] if self.parent else []

    def descendants(self) -> "Iterator[Tier]":
        for child in self.children:
            yield child
            yield from child.descendants()

    def put_under(self, parent: "Tier") -> None:
        if self.parent:
            self.parent.children.remove(self)
        self.parent = parent
        parent.children.append(self)


@dataclass(eq=False)
class AnnotationFile:
    root: Element
    tiers: list[Tier]
    """Once linked, parents come before their children."""
    ambiguous: set[str] = field(default_factory=set)
    """The ids that nothing can refer to, since they are used twice."""
    faults: list[tuple[int, str]] = field(default_factory=list)
    """Where a reference is broken, and how."""

    @cached_property
    def types(self) -> dict[str, Element]:
        return {one.get("LINGUISTIC_TYPE_ID"): one for one in self.root.named("LINGUISTIC_TYPE")}

    @cached_property
    def slots(self) -> dict[str, Element]:
        return {slot.get("TIME_SLOT_ID"): slot for slot in self.root.find("TIME_SLOT")}

    def is_timed(self, annotation: Annotation) -> bool:
        """Whether the file gives both its times."""
        slots = (self.slots.get(name) for name in annotation.slots or ("",))
        return all(slot and slot.get("TIME_VALUE").isdecimal() for slot in slots)


def parse(name: str, body: bytes, progress: Progress) -> AnnotationFile:
    parser = _Parser()
    walk(name, body, parser, progress)
    file = AnnotationFile(parser.open[0].children[0], parser.tiers)
    for tier in file.tiers:
        if tier.type in file.types:
            tier.constraint = file.types[tier.type].get("CONSTRAINTS")
    return file


class _Parser:
    """Annotations are nearly all of a file, and as three elements each would fill the memory."""

    def __init__(self) -> None:
        self.open = [Element("", {}, 0)]
        self.tiers: list[Tier] = []
        self._annotation: Annotation | None = None
        self._links: dict[str, str] = {}
        self._depth = 0
        """Of elements within a tier."""
        self._text: str | None = None
        self._cleaned = Memo(clean_word)

    def start(self, name: str, attributes: dict[str, str], offset: int) -> None:
        if len(self.open) != 3 or self.open[-1].name != "TIER":
            element = Element(name, attributes, offset)
            self.open[-1].children.append(element)
            self.open.append(element)
            if len(self.open) == 3 and name == "TIER":
                self.tiers.append(Tier(element))
            return
        self._depth += 1
        if self._depth == 2 and name in ("REF_ANNOTATION", "ALIGNABLE_ANNOTATION"):
            get, tier = attributes.get, self.tiers[-1]
            one = self._annotation = Annotation(get("ANNOTATION_ID", ""), tier, offset)
            if name == "REF_ANNOTATION":
                one.ref, one.previous = get("ANNOTATION_REF", ""), get("PREVIOUS_ANNOTATION", "")
            else:
                one.slots = get("TIME_SLOT_REF1", ""), get("TIME_SLOT_REF2", "")
            tier.annotations.append(one)
            self._links = attributes
        elif self._depth == 3 and name == "ANNOTATION_VALUE" and self._annotation:
            self._annotation.value_start, self._text = offset, ""

    def end(self, name: str, offset: int) -> None:
        if not self._depth:
            self.open.pop().end = offset
            return
        self._depth -= 1
        if (one := self._annotation) is None:
            return
        if self._depth == 2 and self._text is not None:
            one.value, one.value_end, self._text = self._cleaned[self._text], offset, None
        elif self._depth == 1:
            self._annotation, given = None, self._links
            if one.value_start < 0:
                one.value_start, one.value_end = one.start, offset
            if one.value and not given.keys().isdisjoint(ENTRY_LINKS):
                links = {name: given[name] for name in ENTRY_LINKS if name in given}
                one.tier.entry_links.setdefault(one.value, links)

    def text(self, text: str) -> None:
        if self._text is not None:
            self._text += text
        elif not text.isspace() and not self._depth:
            self.open[-1].text += text
