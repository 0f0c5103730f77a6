"""What the key of a comment, a column's heading or an attribute says of a sentence."""

import re

from hmmdesk.formats.core.context import ContextKind, ContextLine
from hmmdesk.formats.core.layers import name_key

HEADING = ContextLine(ContextKind.HEADING)
REFERENCE = ContextLine(ContextKind.REFERENCE)
SPEAKER = ContextLine(ContextKind.SPEAKER)
TIME = ContextLine(ContextKind.TIME)
FAULT = ContextLine(ContextKind.FAULT)

_LANGUAGES = {
    "en": "english eng",
    "fr": "french fra fre",
    "es": "spanish spa",
    "pt": "portuguese por",
    "de": "german deu ger",
    "ru": "russian rus",
    "zh": "chinese zho",
    "id": "indonesian ind",
}
"""Those into which texts are usually translated."""
_CODES = {name: code for code, names in _LANGUAGES.items() for name in names.split()}
_NAMES = {
    HEADING: "title metatitle doctitle newdoctitle newdocid doc docid document documentid",
    REFERENCE: "sentid sentenceid utteranceid uttid ref reference originalref",
    SPEAKER: "speaker speakerid speakername participant informant consultant who",
    TIME: "time",
    ContextLine(ContextKind.TRANSLATION): "translation freetranslation",
    ContextLine(ContextKind.COMMENT): "comment comments",
    ContextLine(ContextKind.COMMENT, "note"): "note notes",
}
_LINES = {name: line for line, names in _NAMES.items() for name in names.split()}
_QUALIFIED = re.compile(r"(?i)(text|translation|comment) ?[_\[(:.] ?(.+?)[\])]?")
_IN_LANGUAGE = re.compile(r"([a-z]+)(?:[_ ](?:text|translation))?")
_CODE = re.compile(r"[a-z]{2,3}(?:-[A-Za-z0-9]{1,8})*")
_RESPELT = re.compile(r"(?i)cyr|ipa|lat|old|ori|ort|raw|rom|seg|src|tok|.*-(latn|fonipa)\b.*")
"""What follows `text_` where that is the sentence itself in another spelling."""


def line_named(name: str) -> ContextLine | None:
    if line := _LINES.get(name_key(name)):
        return line
    if qualified := _QUALIFIED.fullmatch(name):
        kind, qualifier = qualified[1].lower(), qualified[2]
        if kind != "text":
            return ContextLine(ContextKind(kind), qualifier)
        code = language_code(qualifier)
    else:
        language = _IN_LANGUAGE.fullmatch(name.lower())
        code = _CODES.get(language[1]) if language else None
    return ContextLine(ContextKind.TRANSLATION, code) if code else None


def language_code(name: str) -> str | None:
    """For the name of a translation, if that can stand after `text_`."""
    if name.lower() in _CODES:
        return _CODES[name.lower()]
    return name if _CODE.fullmatch(name) and not _RESPELT.fullmatch(name) else None
