"""The comments above each sentence of a new CoNLL-U file, but for its text."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice

from hmmdesk.formats.core.context import ContextKind, ContextLine
from hmmdesk.formats.core.context_names import HEADING, REFERENCE, language_code
from hmmdesk.formats.core.document import TaggedDocument
from hmmdesk.formats.core.writer import ExportJob

_MARKER = re.compile("ft.*|tf.*|f[en]|lt|lit")
"""The usual markers and tiers of free and literal translations, which look like languages."""
_ENGLISH = frozenset(
    "the and that this these with you they she his him their them there it were when what which "
    "who have has not from then would".split()
)
"""Frequent words that the other usual languages of translations lack."""
_ENGLISH_SHARE = 0.08
_SAMPLE = 200


def spell_word(word: str) -> str:
    return unicodedata.normalize("NFC", " ".join(word.split()))


def comments_of(export: ExportJob) -> Iterator[tuple[list[str], list[str]]]:
    """For each sentence, those before `# text` and those after it."""
    references = [text for part in export.parts for text in texts_of(part, REFERENCE)]
    ids = zip(references, _ids(references, export.first_number), strict=True)
    several = len(export.parts) > 1 or export.first_number > 1
    for part in export.parts:
        others = list(_keyed(part.context.lines if part.context else {}))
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


def _keyed(lines: Mapping[ContextLine, Sequence[str]]) -> Iterator[tuple[str, Sequence[str]]]:
    """After `text_` stands a language. Where none is known, the line keeps its own name."""
    translations = [line for line in lines if line.kind is ContextKind.TRANSLATION]
    codes = {
        one: language_code(one.name) for one in translations if not _MARKER.fullmatch(one.name)
    }
    for line in translations:
        if not codes.get(line) and "en" not in codes.values() and _is_english(lines[line]):
            codes[line] = "en"
    for line, texts in lines.items():
        if code := codes.get(line):
            yield f"text_{code}", texts
        elif line == (ContextKind.COMMENT, "note"):
            yield line.name, texts
        elif line not in (HEADING, REFERENCE):
            yield "_".join([line.kind, *line.name.replace("=", " ").split()]), texts


def _is_english(texts: Sequence[str]) -> bool:
    words = " ".join(islice(filter(None, texts), _SAMPLE)).lower().split()
    found = [word for word in words if word in _ENGLISH]
    return len(set(found)) > 1 and len(found) >= _ENGLISH_SHARE * len(words)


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
