"""Writing tags and layers into the attributes of word elements."""

import re

from hmmdesk.formats.core.document import TaggedDocument
from hmmdesk.formats.core.layers import Layer
from hmmdesk.formats.core.patching import (
    SpliceRun,
    Splices,
    Tags,
    checked_changes,
    in_order,
    splice,
    values_at,
)
from hmmdesk.formats.core.spans import BATCH, Memo, Offsets
from hmmdesk.formats.core.xml import ATTRIBUTE, START_TAG, spell_text
from hmmdesk.formats.tei.values import TeiValues
from hmmdesk.progress import Progress, stage, step

_NAME = re.compile(r"[^\W\d][\w.-]*")


def patch(part: TaggedDocument, progress: Progress) -> bytes:
    document, values = part.document, TeiValues(part.document)
    changed = checked_changes(document, part.tags)
    attributes = [(values.options.column or "pos", changed, values_at(part.tags, changed))]
    attributes += [
        (change.column or _new_attribute(values, change.layer), change.words, change.values)
        for change in values.changes(part.layers)
    ]
    found = [
        _splices(values, *attribute, step(stage(progress, 0, 0.8), at, len(attributes)))
        for at, attribute in enumerate(attributes)
    ]
    return splice(document, values.text, *in_order(found), stage(progress, 0.8, 1))


def _new_attribute(values: TeiValues, layer: Layer) -> str:
    if layer.heading == "feats" and "msd" not in values.names():
        return "msd"
    name = "_".join(layer.heading.split())
    if not _NAME.fullmatch(name) or layer.name.isdecimal() or name.lower().startswith("xml"):
        raise values.no_place_for(layer)
    return name


def _splices(
    values: TeiValues, name: str, words: Offsets, news: Tags, progress: Progress
) -> SpliceRun:
    document, body, splices = values.document, values.text.body, Splices()
    spelled = Memo[str | None, str](lambda text: spell_text(document, text or "", quotes=True))
    offsets = document.source.locators[words, 0]
    for done, (value, offset) in enumerate(zip(news, offsets.data, strict=True)):
        if done % (BATCH // 10) == 0:
            progress(done / len(words))
        opening = START_TAG.match(body, offset)
        end = opening.end() if opening else offset
        attributes = ATTRIBUTE.finditer(body, offset, end)
        old = next((match for match in attributes if match[1] == name.encode()), None)
        new = spelled[value]
        if old is None:
            splices.add(end, end, f' {name}="{new}"')
        elif new:
            splices.add(old.start(2) + 1, old.end(2) - 1, new)
        else:
            splices.add(*old.span(), "")
    return splices.run()
