"""Importing the layers that `--layers` and `--given` name."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from hmmdesk.errors import FileError
from hmmdesk.formats import Layer, LayerColumns, LayerKind
from hmmdesk.formats.core.layers import kind_of
from hmmdesk.formats.layer_columns import morpheme_line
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
    read, warnings, met = [], [], set[LayerEntry]()
    for one in incoming:
        file = LayerColumns(one.document)
        found = _columns_of(file, asked)
        read.append(_with_columns(one, file, found, present))
        lacking = [] if is_running_text(one.document) else [e for e in asked if e not in found]
        warnings.append([_lacks(file, entry) for entry in lacking])
        met.update(found)
    own = {entry.identity: entry for entry in present}
    empty = [_combined(own.get(e.identity, e), e) for e in asked if e not in met]
    return [_starting(one, empty) for one in read], warnings


def layer_meant(entry: LayerEntry, lacking: Collection[LayerEntry]) -> LayerEntry | None:
    """A column of lemmas, features or glosses feeds a layer of its kind that the file lacks."""
    same_line = (one for one in lacking if morpheme_line(one.name) == morpheme_line(entry.name))
    alike = (one for one in same_line if one.kind is entry.kind is not LayerKind.TAG)
    one_language = (one for one in alike if not (_language(one) and _language(entry)))
    return min(one_language, key=lambda one: one.rank, default=None)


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


def _with_columns(
    incoming: Incoming,
    file: LayerColumns,
    found: Mapping[LayerEntry, str],
    present: Sequence[LayerEntry],
) -> Incoming:
    """A column that belongs to one of the `present` layers makes no second one."""
    places = file.places([one.column for one in present])
    holders = {file.find(places[one.column]): one for one in present}
    others = {one.identity: one for one in present}
    namesakes = {entry: others.pop(entry.identity, None) for entry in found}
    layers, columns = {}, {}
    for entry, column in found.items():
        lacking = [one for one in others.values() if not file.find(places[one.column])]
        holder = holders.get(column) if holders.get(column) in others.values() else None
        own = namesakes[entry] or holder or layer_meant(entry, lacking) or entry
        others.pop(own.identity, None)
        layers[_combined(own, entry)], columns[own.identity] = file.read(column), column
    return with_layers(replace(incoming, layers=layers, columns=columns), file, present)


def _starting(incoming: Incoming, entries: Sequence[LayerEntry]) -> Incoming:
    """With layers that no file has a column for, in the place of any of the same name."""
    asked = {entry.identity: entry for entry in entries}
    layers = {asked.get(one.identity, one): values for one, values in incoming.layers.items()}
    return replace(incoming, layers=layers, unread=entries)


def _lacks(file: LayerColumns, entry: LayerEntry) -> str:
    return tr(
        "it has no column '{name}', so that layer starts empty. It has: {names}.",
        name=entry.name,
        names=", ".join(file.names()),
    )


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
    rest = [entry for entry in asked if entry not in found.values()]
    places = file.places([entry.column for entry in rest], found)
    found |= {column: entry for entry in rest if (column := file.find(places[entry.column]))}
    return {entry: column for column, entry in found.items()}
