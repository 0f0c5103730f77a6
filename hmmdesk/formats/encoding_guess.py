"""Which encoding a file without a BOM is in, when it is not UTF-8.

Each legacy encoding is tried with the letters of each language that it serves, and the likeliest
reading wins. General detectors judge whole texts, and are misled by short files and by columns of
Latin tags, so charset-normalizer is asked only where no reading here makes sense.
"""

import codecs
import math
import re
import unicodedata
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

_SAMPLE = 6000
_FOREIGN_WORD = re.compile(rb"[!-~]{0,2}[\x80-\xff](?:[!-~]{0,2}[\x80-\xff])*[!-~]{0,2}")
_PUNCTUATION = "’“”‘–—…«»„°€£§·•©¿¡\xa0،؛؟\u200c，。、：；？！（）「」『』《》・ー\u3000"


def guess_wide(data: bytes) -> str | None:
    """UTF-16 without a BOM, told by the zero bytes of its spaces and line ends."""
    head = data[:65536]
    used = head.rstrip(b"\0")
    even, odd = used[0::2].count(0), used[1::2].count(0)
    if max(even, odd) < max(2, len(used) / 100) or min(even, odd) > max(even, odd) / 4:
        return None
    codec = "utf-16-be" if even > odd else "utf-16-le"
    sample = "".join(used.decode(codec, "replace")[:-1].split())
    odd_ones = sum(unicodedata.category(c) in ("Cc", "Cn", "Co") or c == "\ufffd" for c in sample)
    return codec if odd_ones <= len(sample) / 20 else None


@dataclass(frozen=True)
class _Script:
    codecs: dict[str, float]
    """Each with a handicap, in nats, for being rare."""
    languages: tuple[str, ...]
    """The letters of each beyond ASCII, roughly the commonest first."""
    latin: bool = False
    is_usual: Callable[[str], bool] | None = None
    """For scripts with thousands of characters: which of the unlisted ones are in daily use."""

    @cached_property
    def costs(self) -> list[dict[str, float]]:
        tables = []
        for letters in self.languages:
            weights = [1 / (rank + 3) for rank in range(len(letters))]
            total = sum(weights) / (0.4 if self.is_usual else 0.9)
            tables.append({c: math.log(total / w) for c, w in zip(letters, weights, strict=True)})
        return tables


def _between(codec: str, first: bytes, last: bytes) -> Callable[[str], bool]:
    return lambda character: first <= character.encode(codec, "ignore") <= last


_SCRIPTS = (
    _Script(
        {"cp1252": 0, "mac-roman": 6, "cp850": 7},
        (
            *("éàèêçôîùûâëïœ", "üäöß", "óíáéñúüºª", "ãçéáíóêõúàâôºªü", "àèùòéì", "ëéïèóöü"),
            *("äåöé", "åøæé", "óàéíèçòúïü", "ðáíóþæúöéý", "äõüöšž", "ëç"),
        ),
        latin=True,
    ),
    _Script(
        {"cp1250": 3, "iso8859-2": 3.5},
        ("íáéěřýžčšůúňťďó", "łężąóśćńź", "áéöőóüíúű", "áíýčžéúšľťôňóäďĺŕ", "čšžćđ", "ăţîşâ"),
        latin=True,
    ),
    _Script({"cp1254": 4}, ("ıüşçğöİâî",), latin=True),
    _Script({"cp1257": 5}, ("ėšųžįąūčę", "āēīšūņļžķčģ"), latin=True),
    _Script(
        {"cp1251": 2, "koi8-r": 4, "koi8-u": 6, "cp866": 5, "iso8859-5": 7},
        (
            "оеаинтсрвлкмдпуяыьгзбчйхжшюцщэфъё",
            "оаніивтерсклудмпзяьбгчхцїйжюшєщфґ",
            "аиоенртсвдклпмјузъгбчшцжхћњљђфџя",
            "аынірсекльвтудяомпзўцчгбэшхйжюёф",
        ),
    ),
    _Script({"cp1253": 4, "iso8859-7": 4.5}, ("αοτεινσρηκπμυςλίόάέδγήωύχθώφβξζψϊϋΐΰ",)),
    _Script({"cp1255": 4}, ("יוהלארתמבשנעדקםחפכסןגטצזךףץ",)),
    _Script({"cp1256": 3, "iso8859-6": 7}, ("اليمونرتبدهةعسفكقأحجشصکطىخزإضذثگئغءظپآچؤژًَُِّْـ",)),
    _Script({"cp874": 5}, ("านรอกเ่ง้มยัลวีดทติสะบคหแปพไขจใูุืชโ็์ำึถผศซณธญษภฟฐๆฉฝฤ๊ฮฎฏฬฆ๋ฑฒฯ",)),
    _Script(
        {"gbk": 2, "gb18030": 4},
        (
            "的一是不了在人有中国我他这个们大为上来到和地以时要就出会可也你对生能而子得于说发年用文无法",
        ),
        is_usual=_between("gb2312", b"\xb0\xa1", b"\xd7\xf9"),
    ),
    _Script(
        {"cp950": 3},
        (
            "的一是不了在人有中國我他這個們大為上來到和地以時要就出會可也你對生能而子得於說發年用文無法",
        ),
        is_usual=_between("big5", b"\xa4\x40", b"\xc6\x7e"),
    ),
    _Script(
        {"cp932": 2, "euc_jp": 3},
        ("のいにたはをとしてがなでるまかすっれらもんうこありくきさだせンスルトイ日人",),
        is_usual=_between("euc_jp", b"\xa4\xa1", b"\xcf\xd3"),
    ),
    _Script(
        {"cp949": 3},
        ("이다는의에을하가지고한를로서기은사니도자리어수나시대일인있그들아정해적없습합",),
        is_usual=_between("euc_kr", b"\xb0\xa1", b"\xc8\xfe"),
    ),
)
_NONSENSE = 12
"""In nats a byte. Names, and languages that are not listed, cost up to 10."""


def guess_legacy(data: bytes) -> str | None:
    first = re.search(rb"[\x80-\xff]", data)
    if first is None:
        return "iso2022_jp" if b"\x1b$" in data else None
    start = max(0, first.start() - 2)
    sample = _sample(data[start : start + 1_000_000])
    cost, codec = min(
        (handicap + _cost(sample.decode(codec, "replace"), script), codec)
        for script in _SCRIPTS
        for codec, handicap in script.codecs.items()
    )
    size = sum(byte > 127 for byte in sample)
    if cost < _NONSENSE * size or size < 40:
        return codec
    from charset_normalizer import from_bytes

    best = from_bytes(data[start : start + 50_000]).best()
    return None if best is None else codecs.lookup(best.encoding).name


def _sample(data: bytes) -> bytes:
    """The first words beyond ASCII, and later ones that bring a byte not yet seen."""
    words: list[bytes] = []
    seen: set[int] = set()
    size = 0
    for word in _FOREIGN_WORD.findall(data):
        if size < _SAMPLE or not seen.issuperset(word[:200]):
            words.append(word[:200])
            seen.update(words[-1])
            size += len(words[-1])
    return b" ".join(words)


def is_latin(codec: str) -> bool:
    return any(script.latin and codec in script.codecs for script in _SCRIPTS)


def _cost(text: str, script: _Script) -> float:
    """How unlikely the text is as this script, in nats."""
    letters: Counter[str] = Counter()
    cost = 0.0
    for (before, character, after), count in Counter(
        zip(f" {text}", text, f"{text[1:]} ", strict=False)
    ).items():
        if character.isascii():
            continue
        kind = unicodedata.category(character)
        if character in _PUNCTUATION:
            inside = before.isalpha() and after.isalpha() and character not in "’‘–—…·\u200c\xa0"
            astray = character in "’”»…" and after.isalpha() and before == " "
            cost += count * (4.5 + 6 * ((inside or astray) and not script.is_usual))
        elif kind[0] in "LM":
            letters[character if character == "İ" else character.lower()] += count
            cost += count * _context_cost(before, character, after, script)
        else:
            cost += count * (25 if kind[0] == "C" or character == "\ufffd" else 10)
    unlisted = {
        letter: 10 if not script.is_usual else 8.3 if script.is_usual(letter) else 14
        for letter in letters
    }
    return cost + min(
        sum(count * costs.get(letter, unlisted[letter]) for letter, count in letters.items())
        for costs in script.costs
    )


def _context_cost(before: str, letter: str, after: str, script: _Script) -> float:
    beside_ascii = sum(other.isascii() and other.isalpha() for other in (before, after))
    cost = 0.0
    if letter.isupper():
        cost += 6 if before.islower() else 0.7 if before.isupper() else 1.5
    elif letter.islower() and before.isupper() and after.isupper():
        cost += 6
    if script.latin:
        return cost + 2.5 * (not before.isascii() and before.isalpha()) + 1.5 * (not beside_ascii)
    if letter in "ךםןףץςة" and after.isalpha():
        cost += 6
    return cost + 4 * beside_ascii
