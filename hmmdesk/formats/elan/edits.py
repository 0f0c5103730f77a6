"""Changes to the tiers of an ELAN file, and the replacements in its bytes that make them."""

import re
from collections.abc import Iterator
from itertools import count

import numpy as np

from hmmdesk.formats.core.document import Document
from hmmdesk.formats.core.patching import SpliceRun
from hmmdesk.formats.core.spans import Memo
from hmmdesk.formats.core.xml import ATTRIBUTE, START_TAG, Element, spell_text
from hmmdesk.formats.elan.tiers import (
    ASSOCIATION,
    ENTRY_LINKS,
    SUBDIVISION,
    Annotation,
    AnnotationFile,
    Tier,
)
from hmmdesk.formats.elan.vocabulary import Vocabulary, vocabulary_of

_ORDER = ("TIER", "LINGUISTIC_TYPE", "LOCALE", "LANGUAGE", "CONSTRAINT")
"""Of the schema, as far as anything is added."""
_DESCRIPTIONS = {
    ASSOCIATION: "One annotation for each parent annotation",
    SUBDIVISION: "Ordered parts of a parent annotation, without times",
}
_TAG_END = re.compile(rb"\s*(/?)>")
_LAST_ID = "lastUsedAnnotationId"


class Edits:
    """The file's tiers change with it, so that later changes find what earlier ones added."""

    def __init__(self, document: Document, body: bytes, file: AnnotationFile) -> None:
        self._body, self._file = body, file
        self._spelt = Memo[str, str](lambda text: spell_text(document, text, quotes=False))
        self._quoted = Memo[str, str](lambda text: spell_text(document, text, quotes=True))
        self._vocabularies = Memo[str, Vocabulary](lambda type: vocabulary_of(file, type))
        self._changed: dict[Annotation, None] = {}
        self._added: dict[Tier, list[Annotation]] = {}
        self._new_types: list[Element] = []
        self._splices: list[tuple[int, int, str]] = []
        properties = (one for one in file.root.find("PROPERTY") if one.get("NAME") == _LAST_ID)
        self._counter = next(properties, None)
        counted = re.fullmatch(r"\s*([0-9]{1,18})\s*", self._counter.text if self._counter else "")
        self._last_id = max(self._highest(b"a"), int(counted[1]) if counted else 0)
        self._slot_ids = count(self._highest(b"ts") + 1)
        self._line_end, self._step = self._layout_before(file.tiers[0].element.start)

    def _highest(self, prefix: bytes) -> int:
        """References count too: a new id must not catch one that dangles."""
        numbers = re.findall(rb"""["']%b([0-9]{1,18})["']""" % prefix, self._body)
        return max(map(int, numbers), default=0)

    def set(self, annotation: Annotation, value: str) -> None:
        if annotation.start >= 0 and annotation.value != value:
            self._changed[annotation] = None
        annotation.value = value

    def add(self, tier: Tier, parent: Annotation) -> Annotation:
        """An empty annotation, after those that the parent has."""
        self._last_id += 1
        siblings = tier.under.setdefault(parent, [])
        one = Annotation(f"a{self._last_id}", tier, parent=parent)
        one.time, one.end_time = parent.time, parent.end_time
        if tier.aligned and parent.slots:
            first, last = parent.slots
            # Annotations that share their slots move together in ELAN, as only a child should.
            shared = tier.element.get("PARENT_REF") == parent.tier.id
            one.slots = parent.slots if shared else (self._copy(first), self._copy(last))
        else:
            one.ref, one.previous = parent.id, siblings[-1].id if siblings else ""
        siblings.append(one)
        self._added.setdefault(tier, []).append(one)
        return one

    def first(self, annotation: Annotation, tier: Tier) -> Annotation:
        """What the tier has for it. That is added if need be, with whatever lies between."""
        if found := annotation.on(tier):
            return found[0]
        assert tier.parent is not None
        return self.add(tier, self.first(annotation, tier.parent))

    def add_tier(self, name: str, parent: Tier, constraint: str, types: list[str]) -> Tier:
        """It has the first of these types that fits, or else a new one named like the last."""
        known = self._file.types
        fitting = (t for t in types if t in known and known[t].get("CONSTRAINTS") == constraint)
        type = next(fitting, None) or self._add_type(types[-1], constraint)
        attributes = {"LINGUISTIC_TYPE_REF": type, "PARENT_REF": parent.id, "TIER_ID": name}
        inherited = [one.element.get("PARTICIPANT") for one in (parent, *parent.ancestors)]
        if participant := next(filter(None, inherited), None):
            attributes["PARTICIPANT"] = participant
        tier = Tier(Element("TIER", attributes, -1), constraint, speaker=parent.speaker)
        tier.put_under(parent)
        self._added[tier] = []
        return tier

    def _add_type(self, name: str, constraint: str) -> str:
        taken = {*self._file.types, *(tier.type for tier in self._file.tiers)}
        name = next(one for one in numbered(name) if one not in taken)
        attributes = {"CONSTRAINTS": constraint, "LINGUISTIC_TYPE_ID": name}
        attributes |= {"GRAPHIC_REFERENCES": "false", "TIME_ALIGNABLE": "false"}
        self._file.types[name] = Element("LINGUISTIC_TYPE", attributes, -1)
        self._new_types.append(self._file.types[name])
        return name

    def _copy(self, slot: str) -> str:
        old, name = self._file.slots[slot], f"ts{next(self._slot_ids)}"
        new = self._tag("TIME_SLOT", {"TIME_SLOT_ID": name, "TIME_VALUE": old.get("TIME_VALUE")})
        self._splices.append((old.start, old.start, f"{new}/>{self._lead(2)}"))
        return name

    def splices(self) -> SpliceRun:
        for annotation in self._changed:
            self._write_value(annotation)
        new_tiers = []
        for tier, added in self._added.items():
            if tier.element.start < 0:
                inner = "".join(self._annotation(one, True) for one in added)
                start = self._tag("TIER", tier.element.attributes)
                new_tiers.append(f"{start}>{inner}{self._lead(1)}</TIER>")
            else:
                self._extend(tier, added)
        self._declare(new_tiers)
        if self._counter and any(self._added.values()):
            self._fill(self._counter.start, self._counter.end, str(self._last_id))
        self._splices.sort(key=lambda splice: splice[:2])
        edges = np.array([splice[:2] for splice in self._splices], np.int64).reshape(-1, 2)
        return edges[:, 0], edges[:, 1], [splice[2] for splice in self._splices]

    def _declare(self, new_tiers: list[str]) -> None:
        root = self._file.root
        types = [self._tag(one.name, one.attributes) + "/>" for one in self._new_types]
        declared = {one.get("STEREOTYPE") for one in root.named("CONSTRAINT")}
        needed = {tier.constraint for tier in self._added if tier.element.start < 0} - declared
        constraints = [
            self._tag("CONSTRAINT", {"DESCRIPTION": _DESCRIPTIONS[one], "STEREOTYPE": one}) + "/>"
            for one in sorted(needed)
        ]
        for rank, elements in ((0, new_tiers), (1, types), (4, constraints)):
            last = next(one for one in reversed(root.children) if one.name in _ORDER[: rank + 1])
            _, closing = self._start_tag(last.start)
            after = closing.end() if closing[1] else self._body.index(b">", last.end) + 1
            self._splices.append((after, after, "".join(self._lead(1) + one for one in elements)))

    def _extend(self, tier: Tier, added: list[Annotation]) -> None:
        _, closing = self._start_tag(tier.element.start)
        # A script may have put this one tier on a single line.
        indented = self._body[closing.end() : closing.end() + 2] != b"<A" or bool(closing[1])
        inner = "".join(self._annotation(one, indented) for one in added)
        if closing[1]:
            self._splices.append((*closing.span(), f">{inner}{self._lead(1)}</TIER>"))
        else:
            at = self._body.rindex(b">", 0, tier.element.end) + 1
            was_bare = closing.end() == tier.element.end
            self._splices.append((at, at, inner + self._lead(1) * was_bare))

    def _annotation(self, one: Annotation, indented: bool) -> str:
        attributes = {"ANNOTATION_ID": one.id, **self._links(one)}
        if one.slots:
            attributes["TIME_SLOT_REF1"], attributes["TIME_SLOT_REF2"] = one.slots
        else:
            attributes["ANNOTATION_REF"] = one.ref
        if one.previous:
            attributes["PREVIOUS_ANNOTATION"] = one.previous
        name = "ALIGNABLE_ANNOTATION" if one.slots else "REF_ANNOTATION"
        outer, middle, inner = (self._lead(depth) * indented for depth in (2, 3, 4))
        return (
            f"{outer}<ANNOTATION>{middle}{self._tag(name, attributes)}>"
            f"{inner}<ANNOTATION_VALUE>{self._spelt[one.value]}</ANNOTATION_VALUE>"
            f"{middle}</{name}>{outer}</ANNOTATION>"
        )

    def _links(self, one: Annotation) -> dict[str, str]:
        return self._vocabularies[one.tier.type].links.get(one.value, {})

    def _write_value(self, one: Annotation) -> None:
        """ELAN puts back the value of the entry that an annotation is tied to, so that tie goes."""
        name_end, closing = self._start_tag(one.start)
        found = list(ATTRIBUTE.finditer(self._body, name_end, closing.start()))
        own = {attribute[1].decode(): attribute for attribute in found}
        links = self._links(one)
        for name in ENTRY_LINKS if self._vocabularies[one.tier.type].name else ENTRY_LINKS[:1]:
            if name in own and name in links:
                start, end = own[name].span(2)
                self._splices.append((start + 1, end - 1, self._quoted[links[name]]))
            elif name in own:
                self._splices.append((*own[name].span(), ""))
            elif name in links:
                at = next((own[later].start() for later in own if later > name), closing.start())
                self._splices.append((at, at, f' {name}="{self._quoted[links[name]]}"'))
        text = self._spelt[one.value]
        if one.value_start == one.start:
            text = f"<ANNOTATION_VALUE>{text}</ANNOTATION_VALUE>"
        self._fill(one.value_start, one.value_end, text)

    def _fill(self, start: int, end: int, text: str) -> None:
        """Replace what an element holds, but for the spaces around it."""
        name_end, closing = self._start_tag(start)
        if closing[1]:
            name = self._body[start + 1 : name_end].decode()
            self._splices.append((*closing.span(), f">{text}</{name}>"))
        else:
            old = self._body[closing.end() : end]
            first = end - len(old.lstrip())
            self._splices.append((first, first + len(old.strip()), text))

    def _start_tag(self, start: int) -> tuple[int, re.Match[bytes]]:
        """Where the element's name ends, and the `>` or `/>` after its attributes."""
        tag = START_TAG.match(self._body, start)
        closing = tag and _TAG_END.match(self._body, tag.end())
        assert tag is not None
        assert closing is not None
        return start + len(tag[0].split(None, 1)[0]), closing

    def _tag(self, name: str, attributes: dict[str, str]) -> str:
        """Without its end. ELAN too sorts the attributes."""
        pairs = sorted(attributes.items())
        return f"<{name}" + "".join(f' {key}="{self._quoted[value]}"' for key, value in pairs)

    def _layout_before(self, offset: int) -> tuple[str, str]:
        """The line end and the indentation before a child of the root."""
        found = re.search(rb"(\r*\n|\r)([ \t]*)\Z", self._body[max(0, offset - 100) : offset])
        return (found[1].decode(), found[2].decode()) if found else ("", "")

    def _lead(self, depth: int) -> str:
        return self._line_end + self._step * depth


def numbered(name: str) -> Iterator[str]:
    yield name
    yield from (f"{name}{number}" for number in count(2))
