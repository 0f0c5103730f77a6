"""Writing tags and layers into the lines of a Toolbox text."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from difflib import SequenceMatcher
from itertools import takewhile

from hmmdesk.errors import FileError
from hmmdesk.formats.core.document import Document, TaggedDocument, Unit
from hmmdesk.formats.core.encoding import STRAY, decoded, encoded, line_at
from hmmdesk.formats.core.layers import Layer, LayerKind, kind_of
from hmmdesk.formats.core.patching import (
    Splices,
    Unwritable,
    checked_changes,
    refusal,
    splice,
    values_at,
)
from hmmdesk.formats.core.spans import LINE_END, Offsets
from hmmdesk.formats.core.values import EMPTY
from hmmdesk.formats.toolbox.blocks import Block
from hmmdesk.formats.toolbox.fields import (
    MORPHEME_MARKERS,
    WORD_MARKERS,
    Field,
    is_free,
    layer_kind,
    value_of,
)
from hmmdesk.formats.toolbox.realign import rewritten
from hmmdesk.formats.toolbox.values import ToolboxValues
from hmmdesk.progress import Progress, stage, unwatched
from hmmdesk.translation import tr, trn

Changes = dict[str, dict[int, str | None]]
"""By marker and by word."""
_NAMED = 5


def patch(part: TaggedDocument, progress: Progress) -> bytes:
    values, splices = ToolboxValues(part.document), Splices()
    for block, fields, _ in _new_blocks(values, part, stage(progress, 0, 0.9)):
        for edit in sorted(_edits(values.text.body, block, fields), key=lambda edit: edit[:2]):
            splices.add(*edit)
    return splice(part.document, values.text, *splices.run(), stage(progress, 0.9, 1))


def left_out(part: TaggedDocument) -> list[str]:
    """What was decided in lines that cannot be aligned."""
    values = ToolboxValues(part.document)
    try:
        lost = [one for _, _, left in _new_blocks(values, part, unwatched) for one in left]
    except FileError:
        return []  # The export itself refuses that value by name.
    if not lost:
        return []
    named = (
        tr(
            "'{word}' as {value} (line {line})",
            word=part.document.words[word],
            value=value or EMPTY,
            line=line_at(values.text.body, int(part.document.source.locators[word, 0])),
        )
        for word, value in lost[:_NAMED]
    )
    return [
        trn(
            "{count} change is left out, because its block of {name} cannot be aligned. Another "
            "format can hold it: {changes}.",
            "{count} changes are left out, because their blocks of {name} cannot be aligned. "
            "Another format can hold them. Among them: {changes}.",
            len(lost),
            name=part.document.name,
            changes=", ".join(named),
        )
    ]


def _new_blocks(
    values: ToolboxValues, part: TaggedDocument, progress: Progress
) -> Iterator[tuple[Block, list[Field], list[tuple[int, str | None]]]]:
    """Each block that changes, its new fields, and the values that it cannot take, by word."""
    document, edges = part.document, values.block_edges
    by_block = defaultdict[int, Changes](dict)
    for name, new in _changes(values, part).items():
        for word, value in new.items():
            by_block[bisect_right(edges, word) - 1].setdefault(name, {})[word] = value
    tags = values.layout.tags.get(values.layout.unit)
    for number, changes in sorted(by_block.items()):
        first, stop = edges[number : number + 2]
        progress(first / edges[-1])
        locators = document.source.locators[first:stop]
        block, places = values.block(*locators[0, :2].tolist()), locators[:, 2].tolist()
        if [block.forms.get(at) for at in places] != document.words[first:stop]:
            raise Unwritable(document.name, tr("its words are no longer found where they were"))
        possible = {
            name: {places[word - first]: value for word, value in new.items()}
            for name, new in changes.items()
            if block.cells(name) and (tags is None or block.cells(tags))
        }
        fields = rewritten(block, possible) if possible else None
        left = (new for name, new in changes.items() if fields is None or name not in possible)
        yield block, fields or [], [pair for new in left for pair in new.items()]


def _changes(values: ToolboxValues, part: TaggedDocument) -> Changes:
    """The markers that the file lacks are added to the layout."""
    document, found = part.document, Changes()
    layers, words = values.changes(part.layers), checked_changes(document, part.tags)
    if len(words):
        name = values.tag_column() or _add_line(values, None)
        found[name] = _checked(document, words, values_at(part.tags, words), None)
    for change in layers:
        if change.column and values.is_read_only(change.column):
            raise values.no_place_for(change.layer)
        name = change.column or _add_line(values, change.layer)
        found[name] = _checked(document, change.words, change.values, change.layer)
    return found


def _checked(
    document: Document, words: Offsets, new: list[str | None], layer: Layer | None
) -> dict[int, str | None]:
    codec = document.source.options.encoding or "utf-8"
    for value in filter(None, dict.fromkeys(new)):
        if value != EMPTY and value_of(value) is None:
            reason = tr("in Toolbox it marks a failed parse")
        elif "  " in value or value.startswith("\\"):
            reason = tr("in Toolbox, two spaces begin a cell and a backslash a marker")
        elif not codec.startswith("utf") and value.encode(codec, "ignore").decode(codec) != value:
            reason = tr("the file's encoding, {encoding}, lacks a character of it", encoding=codec)
        else:
            continue
        raise refusal(document.name, value, reason, layer)
    return dict(zip(words.tolist(), new, strict=True))


def _add_line(values: ToolboxValues, layer: Layer | None) -> str:
    """A marker for the layer, or else for the tags."""
    layout = values.layout
    over = layout.unit is Unit.WORDS and layout.morphemes is not None
    if layer is None:
        names = ["wps", "wpos"] if over else ["ps", "mps" if layout.morphemes else "pos"]
    else:
        name = re.sub(r"\W+", "_", layer.heading).strip("_")
        if kind_of(name) is LayerKind.GLOSS:
            names = ["wge", "wgl"] if over else ["ge", "gl"]
        else:
            names = [name, *["w" + name] * bool(over and kind_of(name))]
    taken = {*map(str.lower, [*values.markers.counts, *layout.lines]), ""}
    taken.update(WORD_MARKERS, MORPHEME_MARKERS)
    free = [name for name in names if name.lower() not in taken and not is_free(name)]
    if not free:
        raise values.no_place_for(layer or Layer(names[0], LayerKind.TAG))
    # Toolbox has a word's lines above its morphemes, and a gloss above the part of speech.
    below = layout.morphemes if over else None
    if not over and layer_kind(free[0]) is LayerKind.GLOSS:
        below = next((n for n in layout.lines if layer_kind(n) is LayerKind.TAG), None)
    above = {name: layout.lines[name] for name in takewhile(lambda n: n != below, layout.lines)}
    values.layout = replace(layout, lines={**above, free[0]: layout.unit, **layout.lines})
    return free[0]


def _edits(body: bytes, block: Block, fields: list[Field]) -> Iterator[tuple[int, int, str]]:
    order = list(block.layout.lines)
    for field in sorted(fields, key=lambda field: order.index(field.marker)):
        if field.marker in block.lines:
            yield from _differences(body, block.lines[field.marker].field, field.text)
            continue
        earlier = order[: order.index(field.marker)]
        ends = [line.field.end for line in block.every if line.field.marker in earlier]
        end = max(ends, default=block.anchor.field.end)
        while body[end : end + 1] in (b" ", b"\t"):
            end += 1
        ending = LINE_END.match(body, end) or LINE_END.search(body)
        yield end, end, (ending[0].decode() if ending else "\n") + field.text


def _differences(body: bytes, old: Field, new: str) -> Iterator[tuple[int, int, str]]:
    if new == old.text:
        return
    if decoded(STRAY) not in new:
        yield old.start, old.end, new
        return
    # Fonts of a project's own use bytes that the encoding lacks, and these cannot be written again.
    text = decoded(body[old.start : old.end])
    sizes = [len(encoded(letter)) for letter in text]
    for change, a, b, c, d in SequenceMatcher(None, text, new, False).get_opcodes():
        if change != "equal":
            yield old.start + sum(sizes[:a]), old.start + sum(sizes[:b]), new[c:d]
