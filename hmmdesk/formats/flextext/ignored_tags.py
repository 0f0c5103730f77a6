"""Which tags of a file FLEx itself will pass over.

The rules are those of `BIRDInterlinearImporter.cs` in FieldWorks.
"""

from collections import Counter
from collections.abc import Iterator
from enum import Enum, auto

from hmmdesk.errors import FileError
from hmmdesk.formats.core.document import TaggedDocument, Unit
from hmmdesk.formats.core.xml import Element
from hmmdesk.formats.flextext.elements import (
    is_guess,
    item_of,
    items_of,
    key_of,
    morphs_of,
    text_of,
)
from hmmdesk.formats.flextext.values import FlexValues
from hmmdesk.formats.flextext.write import NewValues, new_values, punctuation
from hmmdesk.translation import trn


class _Cause(Enum):
    UNGLOSSED = auto()
    GUESSED = auto()
    OTHER_LANGUAGE = auto()
    MERGED = auto()
    LEXICON = auto()


def warnings(part: TaggedDocument) -> list[str]:
    counts = Counter(_causes(part))
    name = part.document.name
    return [f"{name}: {_warning(cause, counts[cause])}" for cause in _Cause if counts[cause]]


def _causes(part: TaggedDocument) -> Iterator[_Cause]:
    document, values = part.document, FlexValues(part.document)
    key, by_morpheme = values.options.column or "pos", values.options.unit == Unit.MORPHEMES
    if key.partition(":")[0] != ("msa" if by_morpheme else "pos"):
        return
    try:
        news, skipped = new_values(part, values), punctuation(document)
    except FileError:
        return  # The export itself refuses that value by name.
    for at, (tag, (_, word, _)) in enumerate(zip(part.tags, values.places, strict=True)):
        if tag is None or skipped[at]:
            continue
        changed = tag != document.tags[at]
        if word and any(map(is_guess, word.named("morphemes"))):
            yield _Cause.GUESSED
        elif by_morpheme:
            yield from [_Cause.LEXICON] * changed
        elif not (word and morphs_of(word)) and not _is_glossed(word, news.get(at, {})):
            yield _Cause.UNGLOSSED
        elif changed and word and item_of(word, "pos") is not item_of(word, key):
            yield _Cause.OTHER_LANGUAGE
        elif changed and word and word.get("guid"):
            yield _Cause.MERGED


def _is_glossed(word: Element | None, news: NewValues) -> bool:
    approved = (item for item in items_of(word, "gls") if not is_guess(item)) if word else ()
    glosses = {key_of(item): text_of(item) for item in approved}
    return any(value for key, value in {**glosses, **news}.items() if key.startswith("gls"))


def _warning(cause: _Cause, count: int) -> str:
    match cause:
        case _Cause.UNGLOSSED:
            return trn(
                "FLEx will ignore {count} tag on import, because its word has neither a gloss nor "
                "morphemes.",
                "FLEx will ignore {count} tags on import, because their words have neither a gloss "
                "nor morphemes.",
                count,
            )
        case _Cause.GUESSED:
            return trn(
                "FLEx will ignore {count} tag on import, because its word's morphemes are marked "
                "as a guess.",
                "FLEx will ignore {count} tags on import, because their words' morphemes are "
                "marked as guesses.",
                count,
            )
        case _Cause.OTHER_LANGUAGE:
            return trn(
                "FLEx will ignore {count} changed tag on import, because the word's category in "
                "another language comes first.",
                "FLEx will ignore {count} changed tags on import, because the words' categories "
                "in another language come first.",
                count,
            )
        case _Cause.MERGED:
            return trn(
                "If FLEx merges this file into the text that it came from, it will ignore {count} "
                "changed tag. Import it there as a separate text.",
                "If FLEx merges this file into the text that it came from, it will ignore {count} "
                "changed tags. Import it there as a separate text.",
                count,
            )
        case _Cause.LEXICON:
            return trn(
                "FLEx may ignore {count} changed tag on import, because it takes a morpheme's "
                "category from its lexicon.",
                "FLEx may ignore {count} changed tags on import, because it takes a morpheme's "
                "category from its lexicon.",
                count,
            )
