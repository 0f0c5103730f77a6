"""What a key means, whatever the keyboard layout."""

import sys
import unicodedata
from collections.abc import Container

from PySide6.QtCore import QKeyCombination, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence

ON_MAC = sys.platform == "darwin"

_Modifier = Qt.KeyboardModifier
_PC_ROWS = {2: "1234567890-=", 16: "qwertyuiop[]", 30: "asdfghjkl;'`", 43: "\\zxcvbnm,./"}
_PC_KEYS = {first + at: key for first, row in _PC_ROWS.items() for at, key in enumerate(row)}
_MAC_KEYS = dict(enumerate("asdfhgzxcv bqweryt123465=97-80]ou[ip lj'k;\\,/nm.  `"))
_XKB_OFFSET = 8


class Repeats:
    """Tells a key that is held down from one that is pressed again.

    X11 repeats a key as a release and a press at the same instant. On a busy machine Qt looks for
    that press before it has come, and then takes it for a new one.
    """

    def __init__(self) -> None:
        self._released = 0, 0

    def note_release(self, event: QKeyEvent) -> None:
        self._released = event.key(), event.timestamp()

    def is_repeat(self, event: QKeyEvent) -> bool:
        at_once = event.timestamp() != 0 and (event.key(), event.timestamp()) == self._released
        return event.isAutoRepeat() or at_once


def physical_key(event: QKeyEvent, platform: str = sys.platform) -> str:
    """What the key is labelled on a US keyboard, or "" if it is none of those that type."""
    if platform == "darwin":
        # Code 0 is both the A key and "made up", and a made-up A needs no fallback.
        return _MAC_KEYS.get(event.nativeVirtualKey(), "").strip() if event.spontaneous() else ""
    return _PC_KEYS.get(event.nativeScanCode() - (platform != "win32") * _XKB_OFFSET, "")


def has_command_modifier(event: QKeyEvent) -> bool:
    held = event.modifiers() & (
        _Modifier.ControlModifier | _Modifier.AltModifier | _Modifier.MetaModifier
    )
    # Windows reports AltGr as Ctrl+Alt.
    alt_gr = held == _Modifier.ControlModifier | _Modifier.AltModifier and _typed(event)
    return bool(held) and not alt_gr


def readings(event: QKeyEvent) -> list[str]:
    """The characters that a plain key may stand for, best first.

    Case follows Shift alone, so Caps Lock changes nothing. The physical key counts where the
    layout types something outside ASCII. It does not where the layout merely moves ASCII about,
    or AZERTY's comma would set the tag of M. Unshifted, the top row is always the digits,
    and the slash key, a full stop in Russian and Hebrew, is the slash unless it types a letter.
    """
    typed, physical = _typed(event), physical_key(event)
    shifted = bool(event.modifiers() & _Modifier.ShiftModifier)
    if len(typed) == 1 and typed.isdecimal():
        return [str(unicodedata.decimal(typed))]
    types_letter = typed.isascii() and typed.isalpha()
    if not event.modifiers() and (physical.isdigit() or (physical == "/" and not types_letter)):
        return [physical]
    found = [typed] if typed else []
    if physical and not (typed and typed.isascii()) and (physical.isalpha() or not shifted):
        found.append(physical)
    return [key.upper() if shifted else key.lower() for key in found]


def key_to_bind(event: QKeyEvent, bound: Container[str]) -> str:
    """The key that a tag should get for this press, or "" if it types nothing.

    A letter of a non-Latin layout gives the Latin one of its key, which works under both.
    """
    keys = [] if has_command_modifier(event) else readings(event)
    if len(keys) > 1 and keys[0] not in bound and keys[1].isalpha():
        return keys[1]
    return "/" if "/" in keys else "".join(keys[:1])


def combination(event: QKeyEvent) -> QKeyCombination:
    """The key with its modifiers, as a shortcut names it."""
    key, physical = Qt.Key(event.key()), physical_key(event)
    modifiers = event.modifiers() & ~(_Modifier.KeypadModifier | _Modifier.GroupSwitchModifier)
    if key == Qt.Key.Key_Enter:
        key = Qt.Key.Key_Return
    elif key == Qt.Key.Key_Backtab:
        key, modifiers = Qt.Key.Key_Tab, modifiers | _Modifier.ShiftModifier
    elif physical and has_command_modifier(event) and not 0x20 <= event.key() < 0x7F:
        key = Qt.Key(ord(physical.upper()))
    return QKeyCombination(modifiers, key)


def shortcut(event: QKeyEvent) -> str:
    """Such as "Ctrl+Z"."""
    return QKeySequence(combination(event)).toString()


def _typed(event: QKeyEvent) -> str:
    return event.text() if event.text().isprintable() else ""
