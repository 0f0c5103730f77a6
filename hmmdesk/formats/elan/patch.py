"""Writing tags and layers into an ELAN file, with the tiers that it lacks for them."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, groupby, zip_longest

import numpy as np

from hmmdesk.errors import FileError
from hmmdesk.formats.core.document import TaggedDocument
from hmmdesk.formats.core.layers import Layer
from hmmdesk.formats.core.patching import Unwritable, check_tag, checked_changes, splice
from hmmdesk.formats.core.spans import present
from hmmdesk.formats.core.values import EMPTY
from hmmdesk.formats.core.writer import may_differ
from hmmdesk.formats.elan.columns import GLOSS_JOINER, WHOLE, has_place, spaced_values
from hmmdesk.formats.elan.edits import Edits, numbered
from hmmdesk.formats.elan.locators import Located, untaggable
from hmmdesk.formats.elan.speakers import Speaker
from hmmdesk.formats.elan.tiers import ASSOCIATION, SUBDIVISION, Annotation, Content, Tier
from hmmdesk.formats.elan.values import OF_WORDS, ElanValues
from hmmdesk.formats.elan.vocabulary import spare_tag_type, vocabulary_of
from hmmdesk.progress import Progress, stage
from hmmdesk.translation import tr, trn

_NAMED = 5
"""How many values a warning lists."""


@dataclass(frozen=True, eq=False)
class _Change:
    """Of the tags, or of a layer."""

    layer: Layer | None
    tiers: dict[Speaker, Tier]
    """Those that the file has for it."""
    values: dict[int, str]
    """By word."""


def _changes(part: TaggedDocument, values: ElanValues) -> list[_Change]:
    changed, layers = checked_changes(part.document, part.tags), values.changes(part.layers)
    if not (len(changed) or layers):
        return []
    if values.located is None:
        raise Unwritable(
            part.document.name,
            tr("its words cannot be matched with the annotations of its tiers"),
        )
    tag_tiers = {speaker: speaker.tags for speaker in values.speakers if speaker.tags}
    if len(changed) and not tag_tiers:
        # A project of format 1 may hold tags that were joined from a word's morphemes.
        changed = np.flatnonzero(present(part.tags))
    free = (~untaggable(part.document)).tolist()
    tags = {at: part.tags[at] or "" for at in changed.tolist() if free[at]}
    changes = [_Change(None, tag_tiers, tags)]
    for one in layers:
        if one.column and values.is_read_only(one.column):
            raise values.no_place_for(one.layer)
        tiers = {
            speaker: speaker.columns.others[one.column]
            for speaker in values.speakers
            if speaker.columns and one.column in speaker.columns.others
        }
        pairs = zip(one.words.tolist(), one.values, strict=True)
        changes.append(_Change(one.layer, tiers, {at: new or "" for at, new in pairs if free[at]}))
    return [change for change in changes if change.values]


def patch(part: TaggedDocument, progress: Progress) -> bytes:
    values = ElanValues(part.document)
    if not (changes := _changes(part, values)):
        return part.document.source.data
    writer = _Writer(values, values.located or [])
    if any(writer.is_uncut(at) for change in changes for at in change.values):
        writer.add_words()
    for at, change in enumerate(changes):
        progress(0.5 + 0.3 * at / len(changes))
        writer.write(change)
    return splice(part.document, values.text, *writer.edits.splices(), stage(progress, 0.8, 1))


class _Writer:
    def __init__(self, values: ElanValues, located: Located) -> None:
        self._document, self._file, self._speakers = values.document, values.file, values.speakers
        self._located = located
        self._annotations = [word.annotation for _, word in located]
        self._word_tiers = {one: one.columns.words for one in values.speakers if one.columns}
        self._roles = {tier.role for tier in self._file.tiers}
        self._names = {tier.id for tier in self._file.tiers}
        self._names |= {tier.element.get("PARENT_REF") for tier in self._file.tiers}
        self.edits = Edits(values.document, values.text.body, values.file)

    def is_uncut(self, at: int) -> bool:
        speaker, word = self._located[at]
        return speaker.cut and word.piece != WHOLE

    def add_words(self) -> None:
        """Those of all utterances, so that the file is read back with the same words."""
        models = [tier for one, tier in self._word_tiers.items() if one.cut]
        role = models[0].role if models else self._free_role("word")
        free = (~untaggable(self._document)).tolist()
        uncut = [at for at in range(len(free)) if free[at] and self.is_uncut(at)]
        for utterance, run in groupby(uncut, self._annotations.__getitem__):
            places = list(run)
            speaker = self._located[places[0]][0]
            if speaker not in self._word_tiers:
                types = [*(tier.type for tier in models), role]
                self._word_tiers[speaker] = self._add_tier(speaker, role, SUBDIVISION, types)
            forms = [self._document.words[at] for at in places]
            added = self._spread(utterance, self._word_tiers[speaker], forms)
            self._annotations[places[0] : places[-1] + 1] = added[: len(places)]

    def write(self, change: _Change) -> None:
        tiers = dict(change.tiers)
        lacking = {self._located[at][0] for at in change.values} - tiers.keys()
        models = list(tiers.values())
        name = change.layer.heading if change.layer else "pos"
        role = models[0].role if models else self._free_role(name)
        spare = [] if change.layer else [spare_tag_type(self._file) or role]
        for speaker in filter(lacking.__contains__, self._speakers):
            types = [*(tier.type for tier in models), *spare, role]
            symbolic = models and models[0].constraint == SUBDIVISION and not speaker.spaced
            constraint = SUBDIVISION if symbolic else ASSOCIATION
            tiers[speaker] = self._add_tier(speaker, role, constraint, types)
        for annotation, run in groupby(change.values, self._annotations.__getitem__):
            places = list(run)
            speaker, value = self._located[places[0]][0], change.values[places[0]]
            if speaker.spaced:
                new = {self._located[at][1].piece: change.values[at] for at in places}
                self._write_spaced(annotation, tiers[speaker], new, change.layer)
            elif value or annotation.on(tiers[speaker]):
                self._write_value(annotation, tiers[speaker], value)

    def _write_value(self, word: Annotation, tier: Tier, value: str) -> None:
        self._check_place(word, tier)
        self.edits.first(word, tier)
        found, parts = word.on(tier), [value]
        if tier.content is Content.GLOSS:
            parts = value.split(GLOSS_JOINER, len(found) - 1)
            if not all(part and part == part.strip() for part in parts):
                parts = [value]
            parts += [""] * (len(found) - len(parts))
        for one, part in zip(found, parts, strict=False):
            self.edits.set(one, part)

    def _write_spaced(
        self, utterance: Annotation, tier: Tier, new: dict[int, str], layer: Layer | None
    ) -> None:
        if (old := spaced_values(utterance, tier)) is None:
            raise self._no_place(utterance, tier)
        for value in filter(None, set(new.values()) - {EMPTY}):
            check_tag(self._document.name, value, spaces=False, layer=layer)
        old = old or [""] * len(utterance.value.split())
        values = [new.get(at, value) or EMPTY for at, value in enumerate(old)]
        found = utterance.on(tier)
        if any(one.value for one in found):
            rest = iter(values)
            values = [" ".join(next(rest) for _ in one.value.split() or "_") for one in found]
        elif tier.constraint != SUBDIVISION:
            values = [" ".join(values)]
        self._spread(utterance, tier, values)

    def _spread(self, utterance: Annotation, tier: Tier, values: list[str]) -> list[Annotation]:
        """An annotation for each value. Those that are there already are used first."""
        self._check_place(utterance, tier)
        parent = self.edits.first(utterance, tier).parent
        assert parent is not None
        for one, value in list(zip_longest(utterance.on(tier), values)):
            self.edits.set(one or self.edits.add(tier, parent), value or "")
        return utterance.on(tier)

    def _check_place(self, annotation: Annotation, tier: Tier) -> None:
        if not has_place(self._file, annotation, tier):
            raise self._no_place(annotation, tier)

    def _no_place(self, annotation: Annotation, tier: Tier) -> FileError:
        fault = tr(
            "the tier '{tier}' is broken at '{text}', and can take nothing there",
            tier=tier.name,
            text=annotation.value[:40],
        )
        return Unwritable(self._document.name, fault)

    def _free_role(self, name: str) -> str:
        names = numbered(name) if name == "word" else chain([name], numbered(OF_WORDS + name))
        role = next(one for one in names if one not in self._roles)
        self._roles.add(role)
        return role

    def _add_tier(self, speaker: Speaker, role: str, constraint: str, types: list[str]) -> Tier:
        before, after = speaker.tier.affixes
        if not (before or after) and len(self._speakers) > 1:
            after = f"@{[speaker.tier, *speaker.tier.ancestors][-1].name}"
        if (name := before + role + after) in self._names:
            name = next(
                one for one in numbered(f"{role}@{speaker.tier.name}") if one not in self._names
            )
        self._names.add(name)
        parent = self._word_tiers.get(speaker, speaker.tier)
        return self.edits.add_tier(name, parent, constraint, types)


def warnings(part: TaggedDocument) -> list[str]:
    values = ElanValues(part.document)
    try:
        changes = _changes(part, values) if may_differ(part) else []
    except FileError:
        return []  # The export itself refuses, and says why.
    said = list(dict.fromkeys(one for change in changes for one in _unlisted(values, change)))
    located = values.located or [] if changes else []
    changed = (located[at] for at in {at for change in changes for at in change.values})
    if count := sum(bool(one.columns and one.columns.is_ambiguous(word)) for one, word in changed):
        said.append(
            trn(
                "{count} changed word has several analyses. The first is changed, and the others "
                "stay in the file.",
                "{count} changed words have several analyses. The first of each is changed, and "
                "the others stay in the file.",
                count,
            )
        )
    return said


def _unlisted(values: ElanValues, change: _Change) -> Iterator[str]:
    spare = [] if change.layer else [spare_tag_type(values.file) or ""]
    for type in dict.fromkeys([tier.type for tier in change.tiers.values()] or spare):
        vocabulary = vocabulary_of(values.file, type)
        new = sorted(set(change.values.values()) - {"", *vocabulary.entries, *vocabulary.links})
        if new and vocabulary.entries:
            yield tr(
                "The controlled vocabulary '{name}' lacks {values}. ELAN keeps such a value, but "
                "does not offer it until you add it there.",
                name=vocabulary.name,
                values=", ".join(f"'{one}'" for one in new[:_NAMED]) + "…" * (len(new) > _NAMED),
            )
