"""Marks the text that people read, and translates it if a catalogue is installed.

The first argument of each function must be a literal, or `pybabel extract` cannot find it.
"""

import gettext
import struct
from collections.abc import Mapping
from functools import cache

from hmmdesk.places import own_folder

CATALOGUE = "hmmdesk.mo"


def tr(text: str, /, **fields: object) -> str:
    """`fields` fill the text's `{names}`. People's own text goes there, never into `text`."""
    return _filled(_catalogue().gettext(text), text, fields)


def trn(one: str, many: str, count: int, /, **fields: object) -> str:
    """A text whose grammar depends on a number, which fills `{count}`."""
    translated = _catalogue().ngettext(one, many, count)
    return _filled(translated, one if count == 1 else many, {"count": f"{count:,}", **fields})


def _filled(translated: str, english: str, fields: Mapping[str, object]) -> str:
    if not fields:
        return translated
    try:
        return translated.format_map(fields)
    except (LookupError, ValueError, AttributeError):
        # A slip in a translation must not hide the message.
        return english.format_map(fields)


@cache
def _catalogue() -> gettext.NullTranslations:
    try:
        with (own_folder("config") / CATALOGUE).open("rb") as file:
            return gettext.GNUTranslations(file)
    except (OSError, ValueError, LookupError, struct.error):
        return gettext.NullTranslations()
