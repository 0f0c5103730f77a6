"""Finding the row that names a table's columns."""

import re
from collections.abc import Sequence

from hmmdesk.formats.core.layers import name_key
from hmmdesk.formats.core.tag_shapes import is_familiar, tag_likeness
from hmmdesk.formats.core.writer import ExportJob
from hmmdesk.formats.tables.column_sample import ColumnSample

RowCells = Sequence[str]

# Within each role, the surer names come first: beside "POS", a column "Tag" is something else.
WORD_NAMES = (
    "form word token wordform words tokens forms wort mot palabra palavra parola woord "
    "kata kelime forme forma слово словоформа کلمه واژه كلمة الكلمة 词 词语 単語 단어 शब्द tok "
    "orth surface text"
).split()
TAG_NAMES = (
    "upos upostag pos postag partofspeech postags cpostag xpos xpostag wordclass wortart "
    "частьречи 词性 品詞 품사 tag tags etiqueta étiquette тег برچسب category catégorie "
    "categoría class label msd"
).split()
SENTENCE_NAME = re.compile(
    r"(sent|sentence|satz|phrase|frase|utterance|utt|s)(id|no|nr|num|number|idx|index)?"
)
SPEAKER_NAMES = ["speaker", "participant", "informant", "consultant"]
OTHER_NAMES = frozenset(
    "id index lemma gloss glosses morph feats head deprel ner note notes comment comments tone "
    "tones speaker informant consultant village dialect language translation meaning english "
    "french spanish frequency freq count ipa phonetic transcription source date".split()
)
TITLE_ROWS = 12

NO_COLUMN = "none"
"""The choice of column for a table whose tags are all still to come."""

NEW_COLUMN = "POS"
"""The heading of the column that is added to a table without tags."""

HEADING = ("sentence", "word", "tag")
"""Of the tables that are written here. Under it, an apostrophe guards what looks like a formula."""

DOCUMENT_COLUMN = "document"
"""The last column of a table that holds several documents."""


def is_heading(row: RowCells, below: Sequence[RowCells]) -> bool:
    """Whether a row names its columns. `word NOUN` does not, though "word" is such a name."""
    keys = [name_key(cell) for cell in row]
    if len(row) > 2 and list(row) == ["", *map(str, range(len(row) - 1))]:
        return True
    if list(row) == ["0", "1"] and not any(other[0].isdecimal() for other in below[:5]):
        return True
    named = [
        index
        for index, key in enumerate(keys)
        if key in WORD_NAMES + TAG_NAMES or key in OTHER_NAMES or SENTENCE_NAME.fullmatch(key)
    ]
    # POS is also a Penn tag, and a word may stand beside itself as its lemma.
    below = [other for other in below if other != row]
    fresh = {keys[i] for i in named if all(other[i : i + 1] != row[i : i + 1] for other in below)}
    fresh.discard("s")
    if len({keys[i] for i in named} - {"s"}) > 1 and fresh:
        return True
    return bool(fresh) and _stands_out(row, below)


def _stands_out(row: RowCells, below: Sequence[RowCells]) -> bool:
    """Whether a row has ordinary text above a column of numbers or of tags."""
    for index, cell in enumerate(row):
        column = ColumnSample([other[index] if index < len(other) else "" for other in below])
        if not any(map(str.isalpha, cell)) or cell in column.values or not column.filled:
            continue
        is_name = name_key(cell) in TAG_NAMES and cell != "POS"
        if column.numeric or (column.likeness > 0.7 and (is_name or not tag_likeness([cell]))):
            return True
    return False


def is_unnamed_heading(row: RowCells, below: Sequence[RowCells]) -> bool:
    """A heading in a language whose names are not known here, above a long enough table."""
    return len(below) > 20 and _stands_out(row, below)


def find_heading(top: list[list[str]], spreadsheet: bool) -> int | None:
    """Which of a table's first rows is its heading."""
    for index, row in enumerate(top[:TITLE_ROWS]):
        below = top[index + 1 :]
        if is_heading(row, below):
            return index
        if sum(map(bool, row)) > 1 and not _is_title(row, below):
            return index if spreadsheet and is_unnamed_heading(row, below) else None
    return None


def _is_title(row: list[str], below: list[list[str]]) -> bool:
    """Whether a row of several cells is a note such as `Exported; 3 May` above a heading."""
    if any(is_familiar(cell) for cell in row[1:]):
        return False
    return any(is_heading(other, below[i + 1 :]) for i, other in enumerate(below[:4]))


def heading_of(export: ExportJob) -> tuple[str, ...]:
    names = (*HEADING, *(layer.heading for layer in export.layers))
    return (*names, DOCUMENT_COLUMN) if len(export.parts) > 1 else names
