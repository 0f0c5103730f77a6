import pytest

from hmmdesk.errors import FileError
from hmmdesk.formats import ENCODINGS, read_text
from hmmdesk.formats.core.encoding import codec_name
from tests.formats.samples import lines_reported, read, retag, said

RUSSIAN = "вчера мы долго гуляли по берегу реки и говорили о книгах"
TEXTS = [
    ("cp1252", "a criança não pôde ir à estação de manhã"),
    ("cp1252", "wait … it’s “fine”"),
    ("cp1250", "včera večer jsme šli přes řeku ještě jednou"),
    ("iso8859-2", "mały żółw śpi pod gęstą trawą"),
    ("cp1254", "çocuklar dışarıda yağmurun altında koşuyor"),
    ("cp1251", RUSSIAN),
    ("koi8-r", RUSSIAN),
    ("cp1253", "το μικρό καράβι έφυγε νωρίς από το λιμάνι"),
    ("cp1255", "הילדים הלכו אל הים בבוקר עם אמא שלהם"),
    ("cp1256", "ذهب الولد إلى السوق في الصباح"),
    ("gbk", "我们 今天 在 河边 喝 了 一 杯 茶"),
    ("big5", "我們 今天 在 河邊 喝 了 一 杯 茶"),
    ("shift_jis", "私 は 川 の そば で お茶 を 飲み ました"),
    ("euc_jp", "私 は 川 の そば で お茶 を 飲み ました"),
    ("iso2022_jp", "私 は 川 の そば で お茶 を 飲み ました"),
    ("euc_kr", "우리는 오늘 강가에서 차를 마셨습니다"),
    ("utf-16-le", RUSSIAN),
    ("utf-16-be", "我们 今天 喝 茶"),
]


def columns(text):
    return "".join(f"{word}\tNOUN\r\n" for word in text.split())


@pytest.mark.parametrize(("encoding", "text"), TEXTS, ids=[encoding for encoding, _ in TEXTS])
def test_a_guess_is_right_announced_and_written_back(encoding, text):
    document = read(columns(text).encode(encoding))
    assert document.words == text.split()
    assert "encoding was guessed" in said(document)
    assert retag(document, {0: "X"}) == columns(text).replace("NOUN", "X", 1).encode(encoding)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le"])
def test_a_bom_is_no_guess_and_is_kept(encoding):
    document = read("\ufeff𐌰é\tNOUN\n".encode(encoding))
    assert (document.words, document.notices) == (["𐌰é"], ())
    assert retag(document, {0: "名"}) == "\ufeff𐌰é\t名\n".encode(encoding)


def test_a_guess_can_be_overruled():
    document = read("café\tNOUN\n".encode("cp1252"), encoding="Windows-1251")
    assert (document.words, document.source.options.encoding) == (["cafй"], "cp1251")
    assert not document.notices


def test_asking_for_a_legacy_encoding_on_utf8_is_pointed_out():
    assert "looks like UTF-8" in said(read("café\tNOUN\n", encoding="cp1252"))


@pytest.mark.parametrize(
    ("encoding", "stray"),
    [("utf-8", b"\x92"), ("cp1252", b"\x81"), ("gbk", b"\xff"), ("utf-16-le", b"\x00\xd8")],
)
def test_stray_bytes_are_reported_and_survive(encoding, stray):
    data = "été\tNOUN\nl".encode(encoding) + stray + "eau\tNOUN\nva\tVERB\n".encode(encoding)
    document = read(data, encoding=None if encoding == "utf-8" else encoding)
    assert lines_reported(document) == [2]
    assert document.words[1].replace("\ufffd" * 2, "\ufffd") == "l\ufffdeau"
    assert retag(document, {2: "X"}) == data.replace("VERB".encode(encoding), "X".encode(encoding))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_cut_off_last_character_is_reported(encoding):
    assert "last character is damaged" in said(read("Это конец".encode(encoding)[:-1]))


def test_a_character_with_two_spellings_keeps_its_own():
    data = b"\x87\x90\tNOUN\n\x81\xe0\tVERB\n"
    assert retag(read(data, encoding="cp932"), {1: "X"}) == data.replace(b"VERB", b"X")


def test_a_wrong_encoding_is_refused_rather_than_garbled():
    with pytest.raises(FileError, match="not valid utf-8"):
        read(columns(RUSSIAN).encode("cp1251"), encoding="utf-8")


def test_a_tag_that_the_encoding_lacks_is_refused_by_name():
    with pytest.raises(FileError, match=r"'名'.*cp1252"):
        retag(read("café\tNOUN\n".encode("cp1252"), encoding="cp1252"), {0: "名"})


@pytest.mark.parametrize("encoding", ["gbk", "utf-16", "utf-8-sig"])
def test_a_tagset_file_is_decoded_like_a_corpus(encoding, tmp_path):
    (tmp_path / "tags").write_bytes("n\t名词\r\nv\t动词是一个\r\n".encode(encoding))
    assert read_text(tmp_path / "tags") == "n\t名词\nv\t动词是一个\n"


def test_offered_encodings_are_spelt_as_they_are_resolved():
    assert [codec_name(codec, "") for codec, _ in ENCODINGS] == [codec for codec, _ in ENCODINGS]


def test_utf8_with_a_few_legacy_letters_stays_utf8():
    data = columns("très bien").encode() + columns("café thé déjà").encode("cp1252")
    document = read(data)
    assert document.words[:3] == ["très", "bien", "caf\ufffd"]
    assert (document.source.options.encoding, lines_reported(document)) == ("utf-8", [3])
    assert retag(document, {0: "X"}) == data.replace(b"NOUN", b"X", 1)


def test_a_legacy_letter_at_the_end_of_a_long_file_is_read():
    document = read((columns("the dog") * 20_000 + columns("it’s café")).encode("cp1252"))
    assert document.words[-2:] == ["it’s", "café"]


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be", "utf-32-be"])
def test_the_byte_order_is_found_where_only_the_width_is_asked_for(encoding):
    document = read(columns(RUSSIAN).encode(encoding), encoding=encoding[:6])
    assert (document.words, document.notices) == (RUSSIAN.split(), ())
