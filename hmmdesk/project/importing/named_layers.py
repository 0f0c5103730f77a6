"""Importing the layers that `--layers` and `--given` name."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from hmmdesk.errors import FileError
from hmmdesk.formats import Layer, LayerColumns, LayerKind
from hmmdesk.formats.core.layers import kind_of
from hmmdesk.project.database.document_rows import Incoming
from hmmdesk.project.importing.actions import is_running_text
from hmmdesk.project.layers.importing import with_layers
from hmmdesk.project.state.layers import LayerEntry, Role
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.translation import tr


def with_named_layers(
    state: ProjectState, incoming: Sequence[Incoming], layers: Sequence[Layer], given: Sequence[str]
) -> tuple[list[Incoming], list[list[str]]]:
    """Also gives each file's warnings. `layers` are those after the first."""
    if not layers and not given:
        return list(incoming), [[] for _ in incoming]
    evidence = {name.casefold(): name for name in given}
    asked = [
        LayerEntry(one.name, one.kind, given=one.name.casefold() in evidence) for one in layers
    ]
    for entry in asked:
        evidence.pop(entry.identity, None)
    for name in evidence.values():
        asked.append(LayerEntry(name, _kind(name, incoming), Role.SHOWN, given=True))
    present = [layer.entry for layer in state.layers[1:]]
    results = [_read(one, asked, present) for one in incoming]
    return [one for one, _ in results], [warnings for _, warnings in results]


def layer_meant(entry: LayerEntry, lacking: Collection[LayerEntry]) -> LayerEntry | None:
    """A column of lemmas, features or glosses feeds a layer of its kind that the file lacks."""
    alike = (one for one in lacking if one.kind is entry.kind is not LayerKind.TAG)
    two_languages = (one for one in lacking if _language(one) and _language(entry))
    return next(iter(sorted(set(alike) - set(two_languages), key=lambda one: one.rank)), None)


def _language(entry: LayerEntry) -> str:
    return entry.column.heading.partition(":")[2]


def _kind(name: str, incoming: Sequence[Incoming]) -> LayerKind:
    if named := kind_of(name):
        return named
    for one in incoming:
        file = LayerColumns(one.document)
        if (column := file.find(name)) is not None:
            return file.kind(column)[0]
    return LayerKind.TAG


def _read(
    incoming: Incoming, asked: Sequence[LayerEntry], present: Sequence[LayerEntry]
) -> tuple[Incoming, list[str]]:
    file = LayerColumns(incoming.document)
    found = _columns_of(file, asked)
    places = file.places([one.column for one in present])
    holder = {file.find(places[one.column]): one for one in present}
    named = {entry.identity for entry in asked}
    lacking = [o for o in present if not file.find(places[o.column]) and o.identity not in named]
    entries = {}
    for entry in asked:
        own = next((one for one in present if one.identity == entry.identity), None)
        if own is None and entry in found:
            own = holder.get(found[entry]) or layer_meant(entry, lacking)
            lacking = [one for one in lacking if one != own]
        entries[entry] = entry if own is None else _combined(own, entry)
    chosen = replace(
        incoming,
        layers={entries[entry]: file.read(column) for entry, column in found.items()},
        columns={entries[entry].identity: column for entry, column in found.items()},
    )
    every = {entry.identity: entry for entry in (*present, *entries.values())}
    chosen = with_layers(chosen, file, every.values())
    warnings = [
        tr(
            "it has no column '{name}', so that layer starts empty. It has: {names}.",
            name=entry.name,
            names=", ".join(file.names()),
        )
        for entry, own in entries.items()
        if file.find(chosen.columns[own.identity]) is None
    ]
    return chosen, [] if is_running_text(incoming.document) else warnings


def _combined(own: LayerEntry, asked: LayerEntry) -> LayerEntry:
    """An import never takes a use away from a layer."""
    if asked.role is Role.CORRECTED and own.role is Role.SHOWN:
        own = replace(own, role=Role.CORRECTED, visible=True)
    return replace(own, given=own.given or asked.given)


def _columns_of(file: LayerColumns, asked: Sequence[LayerEntry]) -> dict[LayerEntry, str]:
    found: dict[str, LayerEntry] = {}
    for entry in asked:
        if (column := file.find(entry.name)) is None:
            continue
        if file.is_fixed(column):
            cause = tr(
                "'{name}' is the column of its words or tags, so it cannot be given or be another "
                "layer too.",
                name=entry.name,
            )
        elif entry.role is Role.CORRECTED and file.is_read_only(column):
            cause = tr("'{name}' can be given, but not corrected.", name=entry.name)
        elif (other := found.setdefault(column, entry)) != entry:
            cause = tr("'{name}' and '{other}' are one column.", name=entry.name, other=other.name)
        else:
            continue
        raise FileError(file.document.name, cause)
    return {entry: column for column, entry in found.items()}
