"""Tags that look like typos of another."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Mapping

from hmmdesk.formats.core.tag_shapes import UNIVERSAL

_REFINED = re.compile(r"[A-Z]{2,}[0-9]*[a-z]")
_LOOK_ALIKES = str.maketrans("АВЕКМНОРСТХΑΒΕΖΗΙΚΜΝΟΡΤΥΧ", "ABEKMHOPCTXABEZHIKMNOPTYX")


def tag_typos(counts: Mapping[str, int], established: Collection[str] = ()) -> dict[str, str]:
    """Each doubtful tag with the one that was probably meant. `established` tags are never typos.

    Real tagsets are full of tags one letter apart, so that alone is no evidence.
    """
    known = set(established)

    def standing(tag: str) -> tuple[bool, int, bool, int]:
        return tag in known, counts.get(tag, 0), tag in UNIVERSAL, -len(tag)

    spellings = defaultdict(list)
    for tag in sorted({*counts, *known}, key=lambda tag: (standing(tag), tag), reverse=True):
        spellings[_bare(tag).upper()].append(tag)
    typos = {}
    for meant, *others in spellings.values():
        for tag in others:
            if tag not in known and not _differs_on_purpose(tag, meant, counts):
                typos[tag] = meant
    # Only among Universal tags is it known that a near miss is no tag of its own.
    universal = sum(count for tag, count in counts.items() if tag in UNIVERSAL)
    if universal > 0.8 * sum(counts.values()) or len(known & UNIVERSAL) > 0.8 * len(known) > 0:
        in_use = UNIVERSAL & {*counts, *known}
        for tag in counts.keys() - known - UNIVERSAL - typos.keys() - {"CONJ", "PRT"}:
            near = [other for other in in_use if _one_typo_apart(_bare(tag).upper(), other)]
            if len(near) == 1 and (near[0] in known or counts[tag] * 5 <= counts.get(near[0], 0)):
                typos[tag] = near[0]
    return {tag: typos.get(meant, meant) for tag, meant in typos.items()}


def _bare(tag: str) -> str:
    visible = "".join(
        c for c in unicodedata.normalize("NFKC", tag) if unicodedata.category(c) != "Cf"
    )
    bare = "".join(visible.split()).translate(_LOOK_ALIKES)
    trimmed = bare.strip(".,;")
    return trimmed if trimmed[-1:].isalnum() and trimmed[0].isalnum() else bare


def _differs_on_purpose(tag: str, meant: str, counts: Mapping[str, int]) -> bool:
    """Some tagsets tell `Ng` from `ng`, and `CSn` from `CSN`."""
    if _bare(tag) == _bare(meant):
        return False
    if len(_bare(tag)) > 2:
        refined = [other for other in counts if _REFINED.match(other)]
        return len(refined) > 3 and (tag in refined or meant in refined)
    return (
        counts[tag] * 20 > counts.get(meant, counts[tag] * 20)
        or sum(other[:1].isupper() and other[1:].islower() for other in counts) > 2
    )


def _one_typo_apart(typed: str, meant: str) -> bool:
    """One letter dropped, added or mistyped, or two swapped."""
    if len(meant) < 3 or len(typed) < 3 or abs(len(typed) - len(meant)) > 1:
        return False
    at = next((i for i, (a, b) in enumerate(zip(typed, meant, strict=False)) if a != b), None)
    if at is None:
        return typed.isalpha()
    rest, wanted = typed[at:], meant[at:]
    swapped = rest[1::-1] + rest[2:]
    return wanted in (rest[1:], swapped) or wanted[1:] in (rest, rest[1:])
