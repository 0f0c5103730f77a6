"""From a file's bytes to UTF-8 text, without losing the way back."""

import codecs
import re
from dataclasses import dataclass

import numpy as np

from hmmdesk.errors import FileError
from hmmdesk.formats.core.document import Notice
from hmmdesk.progress import Progress, unwatched
from hmmdesk.translation import tr, trn

ENCODINGS: tuple[tuple[str, str], ...] = (
    ("utf-8", tr("Unicode (UTF-8)")),
    ("utf-8-sig", tr("Unicode (UTF-8 with BOM)")),
    ("utf-16", tr("Unicode (UTF-16)")),
    ("utf-16-le", tr("Unicode (UTF-16LE, no BOM)")),
    ("utf-16-be", tr("Unicode (UTF-16BE, no BOM)")),
    ("utf-32", tr("Unicode (UTF-32)")),
    ("cp1252", tr("Western European (Windows-1252)")),
    ("iso8859-1", tr("Western European (ISO 8859-1)")),
    ("iso8859-15", tr("Western European (ISO 8859-15)")),
    ("mac-roman", tr("Western European (Mac)")),
    ("cp850", tr("Western European (DOS)")),
    ("cp1250", tr("Central European (Windows-1250)")),
    ("iso8859-2", tr("Central European (ISO 8859-2)")),
    ("cp1257", tr("Baltic (Windows-1257)")),
    ("cp1254", tr("Turkish (Windows-1254)")),
    ("cp1258", tr("Vietnamese (Windows-1258)")),
    ("cp1251", tr("Cyrillic (Windows-1251)")),
    ("koi8-r", tr("Cyrillic (KOI8-R)")),
    ("koi8-u", tr("Cyrillic (KOI8-U)")),
    ("cp866", tr("Cyrillic (DOS)")),
    ("iso8859-5", tr("Cyrillic (ISO 8859-5)")),
    ("cp1253", tr("Greek (Windows-1253)")),
    ("iso8859-7", tr("Greek (ISO 8859-7)")),
    ("cp1255", tr("Hebrew (Windows-1255)")),
    ("cp1256", tr("Arabic and Persian (Windows-1256)")),
    ("iso8859-6", tr("Arabic (ISO 8859-6)")),
    ("cp874", tr("Thai (Windows-874)")),
    ("gbk", tr("Simplified Chinese (GBK)")),
    ("gb18030", tr("Chinese (GB 18030)")),
    ("cp950", tr("Traditional Chinese (Big5)")),
    ("cp932", tr("Japanese (Shift-JIS, Windows)")),
    ("shift_jis", tr("Japanese (Shift-JIS)")),
    ("euc_jp", tr("Japanese (EUC-JP)")),
    ("iso2022_jp", tr("Japanese (ISO-2022-JP)")),
    ("cp949", tr("Korean (EUC-KR)")),
)

STRAY = b"\xff"
"""Stands in `DecodedText.body` for each byte that a codec other than UTF-8 could not decode."""

_CHUNK = 1 << 21
_BOMS = (
    (codecs.BOM_UTF8, "utf-8-sig", "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32", "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32", "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16", "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16", "utf-16-be"),
)
_WITHOUT_BOM = {"utf-8-sig": "utf-8", "utf-16": "utf-16-le", "utf-32": "utf-32-le"}
# With every encoding to choose from, chardet takes everyday Windows text for Mac or DOS text.
_GUESSED = (
    "cp1252 cp1250 cp1251 cp1253 cp1254 cp1255 cp1256 cp1257 cp1258 iso8859-2 iso8859-5 iso8859-6 "
    "iso8859-7 koi8-r koi8-u cp866 cp874 gb18030 big5 cp932 euc-jp iso-2022-jp cp949 "
    "utf-8 utf-16-le utf-16-be utf-32-le utf-32-be"
).split()
# Files are mostly written on Windows, whose codecs add characters to these.
_WIDER = {
    "iso8859-1": "cp1252",
    "gb2312": "gbk",
    "big5": "cp950",
    "shift_jis": "cp932",
    "euc_kr": "cp949",
}
_DECLARATION = re.compile(rb"""<(?:\?xml|meta)[^>]*(?:encoding|charset) *= *["']?([\w-]+)""")
_CONTROLS = bytes([*range(9), *range(14, 26), *range(28, 32)])


def _mark_strays(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeDecodeError):
        raise error
    return "\udcff" * (error.end - error.start), error.end


codecs.register_error("hmmdesk-strays", _mark_strays)


@dataclass(frozen=True)
class DecodedText:
    """A file's text. Locators and extents count the bytes of `body`."""

    body: bytes
    """UTF-8 without a BOM. Stray bytes stay in it as invalid UTF-8, one for one."""
    encoding: str
    """The name that people see and options store."""
    codec: str
    """The codec of what follows the BOM."""
    bom: bytes


def transcode(data: bytes, encoding: str, progress: Progress = unwatched) -> DecodedText:
    """Decode with a known encoding. A BOM outranks it."""
    bom, codec = b"", _WITHOUT_BOM.get(encoding, encoding)
    for mark, name, marked_codec in _BOMS:
        if data.startswith(mark):
            bom, encoding, codec = mark, name, marked_codec
            break
    if codec == "utf-8":
        return DecodedText(data[len(bom) :], encoding, codec, bom)
    decoder = codecs.getincrementaldecoder(codec)("hmmdesk-strays")
    pieces = []
    for start in range(len(bom), len(data), _CHUNK):
        progress(start / len(data))
        piece = decoder.decode(data[start : start + _CHUNK], start + _CHUNK >= len(data))
        pieces.append(piece.encode("utf-8", "surrogateescape"))
    return DecodedText(b"".join(pieces), encoding, codec, bom)


def decode(
    data: bytes, name: str, encoding: str | None, progress: Progress = unwatched
) -> tuple[DecodedText, list[Notice]]:
    """Decode with the given encoding or the likeliest one, and say what is doubtful."""
    chosen = None if encoding is None else codec_name(encoding, name)
    chosen = chosen or _declared(data)
    marked = data.startswith(tuple(mark for mark, _, _ in _BOMS))
    guessed = False
    if not marked and chosen is None and not _is_utf8(data, progress):
        chosen = _guess(data, _GUESSED)
        guessed = chosen is not None
    elif not marked and chosen in ("utf-16", "utf-32"):
        chosen = _guess(data, [f"{chosen}-le", f"{chosen}-be"]) or chosen
    try:
        text = transcode(data, chosen or "utf-8", progress)
    except UnicodeError:
        raise FileError(
            name, tr("it cannot be decoded as {chosen}. Choose another encoding.", chosen=chosen)
        ) from None
    _refuse_binary(text.body, name)
    strays, good, first = _count_strays(text.body, progress)
    notices = []
    title = dict(ENCODINGS).get(text.encoding, text.encoding)
    if guessed:
        notices.append(
            Notice(
                tr(
                    "the encoding was guessed: {encoding}, {title}. If letters look wrong, choose "
                    "another (--encoding).",
                    encoding=text.encoding,
                    title=title,
                )
            )
        )
    elif chosen and marked and not chosen.startswith(text.codec[:5]):
        notices.append(
            Notice(
                tr(
                    "read as {title}, not {chosen}, because its first bytes say so.",
                    title=title,
                    chosen=chosen,
                )
            )
        )
    elif chosen and not text.codec.startswith("utf") and _is_clean_utf8(data):
        notices.append(
            Notice(tr("read as {title} as asked, but it looks like UTF-8.", title=title))
        )
    if strays:
        notices.append(_report_strays(text, name, strays, good, first))
    return text, notices


def codec_name(encoding: str, name: str) -> str:
    try:
        # Decoding tells text codecs from the likes of "hex", which `lookup` also knows.
        b"    ".decode(encoding, "replace")
        codec = codecs.lookup(encoding).name
    except (LookupError, ValueError):
        codec = ""
    if not codec or "escape" in codec or codec == "punycode":
        cause = tr(
            "the encoding '{encoding}' is not known. Try utf-8, utf-16, cp1252 or gbk.",
            encoding=encoding,
        )
        raise FileError(name, cause)
    return codec


def _declared(data: bytes) -> str | None:
    """The legacy encoding that XML or HTML declares, unless an editor has since made it UTF-8."""
    declaration = _DECLARATION.search(data, 0, 1024)
    if declaration is None or not data[:200].lstrip().startswith(b"<") or _is_clean_utf8(data):
        return None
    try:
        codec = codec_name(declaration[1].decode(), "")
    except FileError:
        return None
    if codec == "iso8859-1" and not re.search(rb"[\x80-\x9f]", data):
        return codec
    return None if codec.startswith("utf") else _WIDER.get(codec, codec)


def line_at(body: bytes, offset: int) -> int:
    return 1 + (body.count(b"\n", 0, offset) or body.count(b"\r", 0, offset))


def _guess(data: bytes, among: list[str]) -> str | None:
    # Few files need it, and importing it would delay every launch.
    import chardet

    found = chardet.detect(
        data, max_bytes=len(data), include_encodings=among, no_match_encoding=among[0]
    )["encoding"]
    codec = found and codecs.lookup(found).name
    return codec and _WIDER.get(codec, codec)


def _is_utf8(data: bytes, progress: Progress) -> bool:
    """Stray bytes are allowed, for which chardet would take the whole file for another encoding."""
    head = data[:_CHUNK].rstrip(b"\0")
    if head.count(0) >= max(2, len(head) / 100):
        return False
    strays, good, _ = _count_strays(data, progress)
    if not strays:
        return good > 0 or b"\x1b$" not in head
    # Legacy text forms valid UTF-8 only by chance, in far fewer places than it fails to. Accented
    # letters that stand alone never do, so beside them a little of it means a mixed file.
    return good >= strays or (good * 10 >= strays and _lone_bytes(data) > strays / 2)


def _lone_bytes(data: bytes) -> int:
    high = np.frombuffer(data, np.uint8) > 127
    return int(np.count_nonzero(high[1:-1] & ~(high[:-2] | high[2:])))


def _is_clean_utf8(data: bytes) -> bool:
    strays, good, _ = _count_strays(data[:_CHUNK].rsplit(b"\n", 1)[0], unwatched)
    return good > 0 and not strays


def _refuse_binary(body: bytes, name: str) -> None:
    head = body[:65536].rstrip(b"\0") or body[:65536]
    controls = len(head) - len(head.translate(None, _CONTROLS))
    if controls > len(head) / 50 and (controls > 2 or controls > len(head) / 5):
        raise FileError(
            name, tr("it is a binary file, not text. Save it as text, or choose another.")
        )


def _count_strays(body: bytes, progress: Progress) -> tuple[int, int, int]:
    """The bytes that are not UTF-8, the characters beyond ASCII that are, and the first stray."""
    strays = good = start = 0
    first = -1
    while start < len(body):
        progress(start / len(body))
        end = start + _CHUNK
        while end < min(len(body), start + _CHUNK + 3) and body[end] & 0xC0 == 0x80:
            end += 1
        piece = body[start:end]
        if not piece.isascii():
            try:
                characters = piece.decode()
            except UnicodeDecodeError as error:
                first = start + error.start if first < 0 else first
                characters = piece.decode("utf-8", "ignore")
                strays += len(piece) - len(characters.encode())
            good += len(characters) - len(characters.encode("ascii", "ignore"))
        start = end
    return strays, good, first


def _report_strays(text: DecodedText, name: str, strays: int, good: int, first: int) -> Notice:
    line = line_at(text.body, first)
    if strays > max(20, good) and strays > len(text.body) / 100:
        raise FileError(
            name,
            trn(
                "{count} byte is not valid {encoding}. Choose an encoding (--encoding).",
                "{count} bytes are not valid {encoding}. Choose an encoding (--encoding).",
                strays,
                encoding=text.encoding,
            ),
            line,
        )
    if first >= len(text.body) - 3:
        return Notice(
            tr("the last character is damaged: the file seems to have been cut off."), line
        )
    return Notice(
        trn(
            "{count} byte is not valid {encoding}: shown as \ufffd, and left unchanged in the "
            "file.",
            "{count} bytes, the first of them here, are not valid {encoding}: shown as \ufffd, "
            "and left unchanged in the file.",
            strays,
            encoding=text.encoding,
        ),
        line,
    )


def decoded(raw: bytes) -> str:
    """Stray bytes survive the way there and back."""
    return raw.decode("utf-8", "surrogateescape")


def encoded(text: str) -> bytes:
    return text.encode("utf-8", "surrogateescape")
