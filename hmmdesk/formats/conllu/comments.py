"""The comments above each sentence of a new CoNLL-U file, but for its text."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence

from hmmdesk.formats.core.context import ContextKind, ContextLine
from hmmdesk.formats.core.context_names import HEADING, REFERENCE, language_code
from hmmdesk.formats.core.document import TaggedDocument
from hmmdesk.formats.core.writer import ExportJob


def spell_word(word: str) -> str:
    return unicodedata.normalize("NFC", " ".join(word.split()))


def comments_of(export: ExportJob) -> Iterator[tuple[list[str], list[str]]]:
    """For each sentence, those before `# text` and those after it."""
    references = [text for part in export.parts for text in texts_of(part, REFERENCE)]
    ids = zip(references, _ids(references, export.first_number), strict=True)
    several = len(export.parts) > 1 or export.first_number > 1
    for part in export.parts:
        lines = part.context.lines.items() if part.context else ()
        others = [(_key(line), texts) for line, texts in lines if line not in (HEADING, REFERENCE)]
        for at, title in enumerate(texts_of(part, HEADING)):
            name = "_".join((part.document.name if several and not at else title).split())
            reference, own = next(ids)
            before = [("newdoc id", name), ("title", title * (title != name)), ("sent_id", own)]
            before.append(("original_ref", reference * (reference != own)))
            yield _spelt(before), _spelt([(key, texts[at]) for key, texts in others])


def texts_of(part: TaggedDocument, line: ContextLine) -> Sequence[str]:
    return (part.context and part.context.lines.get(line)) or [""] * len(part.document.lengths)


def _spelt(comments: list[tuple[str, str]]) -> list[str]:
    return [spell_word(f"# {key} = {text}") for key, text in comments if text]


def _key(line: ContextLine) -> str:
    if line.kind is ContextKind.TRANSLATION and (code := language_code(line.name)):
        return f"text_{code}"
    if line == (ContextKind.COMMENT, "note"):
        return line.name
    return "_".join([line.kind, *line.name.replace("=", " ").split()])


def _ids(references: list[str], first: int) -> list[str]:
    """The reference, or else the running number. UD allows no space in it, and reserves `/`."""
    wanted = [re.sub("[ /]", "_", spell_word(text)) for text in references]
    cited, repeats, ids = set(wanted), Counter[str](), dict[str, None]()
    for number, text in enumerate(wanted, first):
        name = stem = text or str(number)
        while name in ids or (name != text and name in cited):
            repeats[stem] += 1
            name = f"{stem}-{repeats[stem] + 1}"
        ids[name] = None
    return list(ids)
