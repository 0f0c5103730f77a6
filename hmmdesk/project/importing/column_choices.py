"""Whether each further column of the incoming files is corrected, shown or only kept."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, count, islice

from hmmdesk.errors import HmmdeskError
from hmmdesk.formats import EmptyCell, FileColumn, LayerKind
from hmmdesk.formats.core.layers import (
    MORPHEME_GLOSS,
    MORPHEMES,
    OTHER_ANALYSES,
    USUAL_NAMES,
    kind_of,
    name_key,
)
from hmmdesk.formats.layer_columns import morpheme_line
from hmmdesk.limits import MAX_TAGS
from hmmdesk.project.database.document_rows import Incoming
from hmmdesk.project.importing.candidates import Candidate
from hmmdesk.project.importing.interlinear import is_interlinear, units_in
from hmmdesk.project.importing.named_layers import layer_meant
from hmmdesk.project.state.layers import FIRST_ENTRY, LayerEntry, Role
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.translation import tr

_STARTED = (LayerEntry("feats", LayerKind.FEATURES), LayerEntry("lemma", LayerKind.LEMMA))
"""What a text without any analysis is offered."""
_SURELY_FITS = MAX_TAGS // 2
"""Tags are counted in a sample, and a whole corpus has more."""


@dataclass(frozen=True)
class Choice:
    entry: LayerEntry
    kept: bool = False
    """Whether it is only written back, and so becomes no layer."""
    empty: EmptyCell = EmptyCell.BY_SENTENCE

    @property
    def is_corrected(self) -> bool:
        return not self.kept and self.entry.role is Role.CORRECTED

    def used_as(self, role: Role, *, visible: bool = True) -> "Choice":
        return replace(self, entry=replace(self.entry, role=role, visible=visible), kept=False)


class ColumnChoices:
    """One choice goes for all the files that have the column, whatever each calls it."""

    def __init__(self, state: ProjectState) -> None:
        self._state = state
        self._present = {layer.entry.identity: layer.entry for layer in state.layers[1:]}
        self._made: dict[str, Choice] = {}
        self._usual: dict[str, Choice] = {}
        self._files: dict[Candidate, dict[str, FileColumn]] = {}
        self._further: list[str] = []

    def look_at(self, candidates: Sequence[Candidate]) -> None:
        """The choices that were made stay, as far as their columns do."""
        self._usual = {identity: Choice(entry) for identity, entry in self._present.items()}
        self._files = {}
        for one in candidates:
            if one.document:
                self._files[one] = self._columns_of(one)
        new = [identity for identity in self._usual if identity not in self._present]
        # Later on, she has chosen her layers, and an import does not add any unasked.
        if not self._state.corpus.documents:
            self._propose(new)
        # She has yet to see a text with morphemes, and so has not turned their lines down.
        elif any(map(_is_interlinear, candidates)) and not any(units_in(self._state)):
            self._propose_lines(new)
        self._further = self._worth_correcting(candidates)
        self._usual[FIRST_ENTRY.identity] = Choice(FIRST_ENTRY, empty=EmptyCell.UNDECIDED)
        self._made = {key: one for key, one in self._made.items() if key in self._usual}

    def __getitem__(self, identity: str) -> Choice:
        return self._made.get(identity) or self._usual[identity]

    def choose(self, choice: Choice) -> None:
        self._made[choice.entry.identity] = choice

    def columns(self, candidate: Candidate) -> list[tuple[FileColumn, Choice]]:
        return [(one, self[key]) for key, one in self._files.get(candidate, {}).items()]

    @property
    def further(self) -> list[Choice]:
        """Those that one tick turns to corrected."""
        return [self[identity] for identity in self._further]

    def correct_further(self, wanted: bool) -> None:
        for identity in self._further:
            usual = replace(self._usual[identity], empty=self[identity].empty)
            self.choose(self[identity].used_as(Role.CORRECTED) if wanted else usual)

    def check(self) -> None:
        for identity in self._usual:
            choice = self[identity]
            is_tagset = identity and not choice.kept and choice.entry.kind is LayerKind.TAG
            if is_tagset and self._size(identity) >= MAX_TAGS:
                raise HmmdeskError(
                    tr(
                        "The column {name} has too many different values for a layer of tags, "
                        "which holds at most {most}.",
                        name=choice.entry.name,
                        most=f"{MAX_TAGS:,}",
                    )
                )

    def applied(
        self, candidate: Candidate, incoming: Incoming, *, preview: bool = False
    ) -> Incoming:
        """With the chosen layers. They are read on import, but a preview gets their beginning."""
        found = candidate.survey
        held = {*self._files.get(candidate, {}), *found.holders.values()}
        lacking = [entry for identity, entry in self._present.items() if identity not in held]
        chosen, empty_cells = dict[LayerEntry, FileColumn](), dict[str, EmptyCell]()
        for column, choice in self.columns(candidate):
            if choice.kept:
                continue
            entry = choice.entry
            if not (entry.id or column.read_only) and (meant := layer_meant(entry, lacking)):
                lacking.remove(entry := meant)
            chosen[entry] = column
            if choice.empty is not EmptyCell.BY_SENTENCE and not found.tells_undecided:
                empty_cells[entry.identity] = choice.empty
        if (
            found.tag_gaps
            and (empty := self[FIRST_ENTRY.identity].empty) is not EmptyCell.UNDECIDED
        ):
            empty_cells[FIRST_ENTRY.identity] = empty
        started = [
            one.entry
            for one in self.further
            if not (one.kept or any(self._found(one.entry.identity)))
        ]
        return replace(
            incoming,
            layers={entry: one.beginning for entry, one in chosen.items()} if preview else {},
            columns={entry.identity: column.name for entry, column in chosen.items()},
            unread=[*chosen, *started],
            empty_cells=empty_cells,
        )

    def _columns_of(self, candidate: Candidate) -> dict[str, FileColumn]:
        found: dict[str, FileColumn] = {}
        holders, names = candidate.survey.holders, _layer_names(candidate)
        for column in candidate.survey.columns:
            entry = LayerEntry(names.get(column.name, column.name), column.kind, Role.SHOWN)
            met = [
                choice.entry
                for identity, choice in self._usual.items()
                if identity not in found and identity not in self._present
            ]
            namesakes = (one for one in met if _one_name(one, entry))
            known = [one for one in met if any(map(_is_known, self._found(one.identity)))]
            alike = layer_meant(entry, known) if _is_known(column) else None
            if column.name in holders:
                entry = self._present[holders[column.name]]
            elif same := next(namesakes, alike):
                entry = same
            else:
                entry = replace(entry, name=self._free_name(entry.name))
                self._usual[entry.identity] = Choice(entry, kept=True)
            found[entry.identity] = column
        return found

    def _free_name(self, name: str) -> str:
        names = chain([name], (f"{name}_{number}" for number in count(2)))
        taken = {*self._usual, self._state.layers[0].name.casefold()}
        taken -= {"tag"} if self._state.settings.layer is None else set()
        return next(one for one in names if one.casefold() not in taken)

    def _found(self, identity: str) -> Iterator[FileColumn]:
        return (file[identity] for file in self._files.values() if identity in file)

    def _size(self, identity: str) -> int:
        layers = (one for one in self._state.layers if one.entry.identity == identity)
        stored = (tag.name for layer in layers for tag in layer.tagset)
        return len({*stored}.union(*(column.distinct for column in self._found(identity))))

    def _first_of(self, kind: LayerKind, identities: Iterable[str]) -> list[str]:
        return [
            identity
            for identity in identities
            if self._usual[identity].entry.kind is kind
            and any(column.plain for column in self._found(identity))
            and (kind is not LayerKind.TAG or self._size(identity) < _SURELY_FITS)
        ][:1]

    def _propose(self, new: Sequence[str]) -> None:
        """A gloss helps her and the model. A second tagset helps the model, and would only crowd
        the text."""
        self._propose_lines(new)
        for identity in self._first_of(LayerKind.TAG, new):
            entry = self._usual[identity].entry
            self._usual[identity] = Choice(replace(entry, visible=False, given=True))

    def _propose_lines(self, new: Sequence[str]) -> None:
        """Of each such line the first, unless that is hardly begun. "" is the word's own gloss."""
        had = {morpheme_line(o.name) for o in self._present.values() if o.kind is LayerKind.GLOSS}
        for line in {MORPHEMES, MORPHEME_GLOSS, OTHER_ANALYSES, ""} - had:
            sizes = {
                identity: self._size(identity)
                for identity in new
                if morpheme_line(identity) == line
                and (line or self._first_of(LayerKind.GLOSS, [identity]))
            }
            filled = (key for key, size in sizes.items() if 2 * size > max(sizes.values()))
            for identity in islice(filled, 1):
                entry = self._usual[identity].entry
                self._usual[identity] = Choice(replace(entry, given=line in (MORPHEME_GLOSS, "")))

    def _worth_correcting(self, candidates: Sequence[Candidate]) -> list[str]:
        """What changes with a tag; else the gloss; else, for a bare text, empty layers."""
        writable = [key for key in self._usual if not any(c.read_only for c in self._found(key))]
        corrected = {layer.kind for layer in self._state.corrected[1:]}
        for kinds in ((LayerKind.LEMMA, LayerKind.FEATURES, LayerKind.TAG), (LayerKind.GLOSS,)):
            wanted = (kind for kind in kinds if kind not in corrected)
            if found := [key for kind in wanted for key in self._first_of(kind, writable)]:
                return found
        if not self._files or any(self._files.values()) or any(c.tag_counts for c in candidates):
            return []
        kinds_had = {entry.kind for entry in self._present.values()}
        started = [o for o in _STARTED if o.kind not in kinds_had and o.identity not in self._usual]
        self._usual |= {entry.identity: Choice(entry, kept=True) for entry in started}
        return [entry.identity for entry in reversed(started)]


def with_usual_layers(
    state: ProjectState, candidates: Sequence[Candidate], incoming: Sequence[Incoming]
) -> list[Incoming]:
    """Where no dialog asks, interlinear texts still get the layers that it would propose."""
    choices = ColumnChoices(state)
    choices.look_at(list(filter(_is_interlinear, candidates)))
    return [
        choices.applied(candidate, one) if _is_interlinear(candidate) else one
        for candidate, one in zip(candidates, incoming, strict=True)
    ]


def _is_known(column: FileColumn) -> bool:
    """Any free text counts as a gloss, but that makes it no match for another file's gloss."""
    return bool(morpheme_line(column.name)) or (column.plain and not column.read_only)


def _is_interlinear(candidate: Candidate) -> bool:
    return candidate.document is not None and is_interlinear(candidate.document)


def _layer_names(candidate: Candidate) -> dict[str, str]:
    """A marker or a tier such as `ge` would mean nothing in the next file, or in the window."""
    glosses = (c.name for c in candidate.survey.columns if c.plain and c.kind is LayerKind.GLOSS)
    first = next(glosses, None)
    return {first: USUAL_NAMES[LayerKind.GLOSS]} if first and not kind_of(first) else {}


def _one_name(one: LayerEntry, other: LayerEntry) -> bool:
    if one.name.isdecimal() or other.name.isdecimal():
        return (one.name, one.kind) == (other.name, other.kind)
    return name_key(one.column.heading) == name_key(other.column.heading)
