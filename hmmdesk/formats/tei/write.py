"""Writing tags into the attributes of word elements."""

from hmmdesk.formats.core.document import Document
from hmmdesk.formats.core.patching import Splices, Tags, changed_words, source_text
from hmmdesk.formats.core.spans import BATCH, Memo
from hmmdesk.formats.core.xml import ATTRIBUTE, START_TAG, spell_tag
from hmmdesk.progress import Progress, stage


def patch(document: Document, tags: Tags, progress: Progress) -> bytes:
    text = source_text(document)
    name = document.source.options.column or "pos"
    spelled = Memo[str | None, str](lambda tag: spell_tag(document, tag, quotes=True))
    changed = changed_words(document, tags)
    splices = Splices()
    offsets = document.source.locators[changed, 0]
    for done, (index, offset) in enumerate(zip(changed.data, offsets.data, strict=True)):
        if done % (BATCH // 10) == 0:
            progress(0.8 * done / len(changed))
        opening = START_TAG.match(text.body, offset)
        end = opening.end() if opening else offset
        attributes = ATTRIBUTE.finditer(text.body, offset, end)
        old = next((match for match in attributes if match[1] == name.encode()), None)
        new = spelled[tags[index]]
        if old is None:
            splices.add(end, end, f' {name}="{new}"')
        elif new:
            splices.add(old.start(2) + 1, old.end(2) - 1, new)
        else:
            splices.add(*old.span(), "")
    return splices.apply(document, text, stage(progress, 0.8, 1))
