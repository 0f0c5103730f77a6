"""Small Toolbox texts, and NLTK's reading of them."""

import unicodedata

from nltk.toolbox import StandardFormat


def sfm(text):
    """From indented lines that begin with their marker, without its backslash."""
    lines = [line.lstrip() for line in text.strip().split("\n")]
    return "".join(f"\\{line}\n" if line else "\n" for line in lines)


STORY = sfm("""
    _sh v3.0  400  Text

    id The ferry
    ref ferry.1
    ELANBegin 61.5
    ELANEnd 63.0
    ELANParticipant Ana
    tx nuka talami       weko
    mb nuka tala    -mi  we=  ko
    ge dog  look at -PST DEF= boat
    gf cabo voir    -PST DEF= bac
    ps n    v       -sfx det= n

    tx sulan
    mb sula  -n
    ge river -LOC
    ps n     -sfx

    ft The dog looked at the boat
    nt Told twice.

    ref ferry.2
    tx mi  kama
    mb mi  kama
    ge 1SG ***
    ps pro ***

    ft I came.
""")

WIDTHS = {
    "bytes": lambda text: len(text.encode()),
    "characters": len,
    "screen": lambda text: sum(not unicodedata.combining(letter) for letter in text),
}


def block(words, width=len):
    """From (word, [(morpheme, gloss, tag), ...]). Without a `width`, tabs separate the cells."""
    lines = dict.fromkeys(["tx", "mb", "ge", "ps"], "")

    def padded(cell, size):
        return cell + (" " * (size - width(cell)) if width else "\t" * size)

    for word, morphemes in words:
        sizes = [1 + max(map(width, cells)) if width else 1 for cells in morphemes]
        sizes[-1] += max(0, width(word) + 1 - sum(sizes)) if width else 0
        lines["tx"] += padded(word, sum(sizes))
        for cells, size in zip(morphemes, sizes, strict=True):
            for marker, cell in zip(["mb", "ge", "ps"], cells, strict=True):
                lines[marker] += padded(cell, size)
    return "".join(f"\\{marker} {line.rstrip()}\n" for marker, line in lines.items())


def nltk_fields(data, encoding="utf-8"):
    reader = StandardFormat()
    reader.open_string(data.decode(encoding).replace("\r\n", "\n"))
    return list(reader.fields(unwrap=False))
