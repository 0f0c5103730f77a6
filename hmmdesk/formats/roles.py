"""Which column of a table holds the words, which the tags, and which the sentences."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, pairwise

from hmmdesk.formats.document import ChoiceNeeded, ColumnChoice
from hmmdesk.formats.reading import Reading, choice
from hmmdesk.formats.tagsets import tag_likeness

Row = Sequence[str]

# Within each role, the surer names come first: beside "POS", a column "Tag" is something else.
_WORD_NAMES = """
    form word token wordform words tokens forms wort mot palabra palavra parola woord kata kelime
    forme forma слово словоформа کلمه واژه كلمة الكلمة 词 词语 単語 단어 शब्द tok orth surface text
""".split()
_TAG_NAMES = """
    upos upostag pos postag partofspeech postags cpostag xpos xpostag wordclass wortart частьречи
    词性 品詞 품사 tag tags etiqueta étiquette тег برچسب category catégorie categoría class label msd
""".split()
_SENTENCE_NAME = re.compile(
    r"(sent|sentence|satz|phrase|frase|utterance|utt|s)(id|no|nr|num|number|idx|index)?"
)
_OTHER_NAMES = {"id", "index", "lemma", "gloss", "morph", "feats", "head", "deprel", "ner", "notes"}
_NUMBER = re.compile(r"\d+([-.:_]\d+)*")
_CHUNK = re.compile(r"[BIESLU]-.+|[OBI]")
_OPEN = ("", "_", "-")

NEW_COLUMN = "POS"
"""The heading of the column that is added to a table without tags."""


def _key(name: str) -> str:
    return re.sub(r"[\W_]+", "", name.lower())


def is_heading(row: Row, below: Sequence[Row]) -> bool:
    """Whether a row names its columns. `word NOUN` does not, though "word" is such a name."""
    keys = [_key(cell) for cell in row]
    if len(row) > 2 and list(row) == ["", *map(str, range(len(row) - 1))]:
        return True
    if list(row) == ["0", "1"] and not any(other[0].isdecimal() for other in below[:5]):
        return True
    named = [
        index
        for index, key in enumerate(keys)
        if key in _WORD_NAMES + _TAG_NAMES or key in _OTHER_NAMES or _SENTENCE_NAME.fullmatch(key)
    ]
    # POS is also a Penn tag, and a word may stand beside itself as its lemma.
    fresh = {keys[i] for i in named if all(other[i : i + 1] != row[i : i + 1] for other in below)}
    fresh.discard("s")
    if len({keys[i] for i in named} - {"s"}) > 1 and fresh:
        return True
    return bool(fresh) and _stands_out(row, below)


def _stands_out(row: Row, below: Sequence[Row]) -> bool:
    """Whether a row has ordinary text above a column of numbers or of tags."""
    for index, cell in enumerate(row):
        column = Column([other[index] if index < len(other) else "" for other in below])
        if not any(map(str.isalpha, cell)) or cell in column.values or not column.filled:
            continue
        is_name = _key(cell) in _TAG_NAMES and cell != "POS"
        if column.numeric or (column.likeness > 0.7 and (is_name or not tag_likeness([cell]))):
            return True
    return False


def is_unnamed_heading(row: Row, below: Sequence[Row]) -> bool:
    """A heading in a language whose names are not known here, above a long enough table."""
    return len(below) > 20 and _stands_out(row, below)


@dataclass
class Column:
    """A sample of a column's cells."""

    values: list[str]

    @cached_property
    def filled(self) -> list[str]:
        return [value for value in self.values if value not in _OPEN]

    @cached_property
    def kinds(self) -> int:
        return len(set(self.filled))

    @cached_property
    def likeness(self) -> float:
        return tag_likeness(self.filled)

    def share(self, pattern: re.Pattern[str]) -> float:
        return sum(bool(pattern.fullmatch(v)) for v in self.filled) / max(1, len(self.filled))

    @cached_property
    def numeric(self) -> bool:
        return self.share(_NUMBER) > 0.9

    @cached_property
    def chunks(self) -> bool:
        """Whether it marks names or phrases, with `B-`, `I-` and `O`."""
        return self.share(_CHUNK) > 0.9

    @cached_property
    def features(self) -> bool:
        return sum("=" in value for value in self.filled) > len(self.filled) / 2

    @cached_property
    def groups_rows(self) -> bool:
        """Whether it labels runs of rows, each with a label of its own."""
        labels = [label for label, _ in groupby(self.filled)]
        numbered = all(any(map(str.isdigit, label)) or " " in label for label in labels)
        short = len(labels) <= len(self.values) / 2
        return bool(labels) and numbered and short and len(labels) == self.kinds

    @cached_property
    def counts_words(self) -> bool:
        """Whether it numbers the words of each sentence anew."""
        numbers = [int(value) for value in self.filled if value.isdecimal() and len(value) < 10]
        steps = [b == a + 1 or b == numbers[0] for a, b in pairwise(numbers)]
        restarts = self.numeric and 1 < len(set(numbers)) < len(numbers) and numbers[0] <= 1
        return restarts and sum(steps) > 0.95 * len(steps)

    def echoes(self, other: "Column") -> bool:
        """Whether it is the other column's lemma or transliteration."""
        pairs = [
            (a.lower(), b.lower())
            for a, b in zip(self.values, other.values, strict=True)
            if a not in _OPEN and any(map(str.isalpha, b))
        ]
        return sum(a[:2] == b[:2] for a, b in pairs) > 0.5 * len(pairs)


@dataclass(frozen=True)
class Roles:
    word: int
    tag: int
    """Beyond the last column if the table has no tags yet."""
    sentence: int | None
    counter: int | None
    """A column that numbers the words."""
    values: tuple[str, ...]
    """What to call each column in `ReadOptions`."""
    offered: tuple[ColumnChoice, ...]


def assign(reading: Reading, format: str, heading: Row, rows: Sequence[Row], width: int) -> Roles:
    """Take the roles from the options, else from the heading, else from the cells."""
    columns = [Column([row[i] if i < len(row) else "" for row in rows]) for i in range(width)]
    names = [heading[i] if i < len(heading) else "" for i in range(width)]
    keys = [_key(name) for name in names]
    values = [
        name if name and not name.isdecimal() and keys.count(keys[i]) == 1 else str(i + 1)
        for i, name in enumerate(names)
    ]
    offered = tuple(choice(v, column.values) for v, column in zip(values, columns, strict=True))

    def needed(cause: str) -> ChoiceNeeded:
        return ChoiceNeeded(reading.name, cause, format, offered)

    def asked(option: str | None, limit: int) -> int | None:
        if not option:
            return None
        if option.isdecimal() and len(option) < 5 and 1 <= int(option) <= limit:
            return int(option) - 1
        if option in names:
            return names.index(option)
        if _key(option) and _key(option) in keys:
            return keys.index(_key(option))
        if option.isdecimal() or (heading and _key(option) not in _WORD_NAMES + _TAG_NAMES):
            raise needed(f"it has no column '{option}'.")
        return None

    def named(wanted: list[str], taken: int | None) -> int | None:
        found = [keys.index(key) for key in wanted if key in keys]
        return next((index for index in found if index != taken), None)

    word, tag = asked(reading.options.word_column, width), asked(reading.options.column, width + 1)
    if word is not None and word == tag:
        raise needed("the words and the tags cannot come from the same column.")
    word = named(_WORD_NAMES, tag) if word is None else word
    tag = named(_TAG_NAMES, word) if tag is None else tag
    sentence = next(
        (i for i, key in enumerate(keys) if _SENTENCE_NAME.fullmatch(key) and i not in (word, tag)),
        None,
    )
    guessed = word is None or tag is None
    if word is None:
        word = _word_column(columns, {tag, sentence})
        if word is None:
            raise needed("no column seems to hold words.")
    if tag is None:
        taken = {word, sentence, *(i for i, key in enumerate(keys) if key in _OTHER_NAMES)}
        candidates = _tag_columns(columns, word, taken)
        if len(candidates) > 1 and candidates[0] < word:
            raise needed("more than one column could hold the tags.")
        empty = (i for i in range(word + 1, width) if not columns[i].filled and i not in taken)
        tag = candidates[0] if candidates else next((i for i in empty if not names[i]), width)
    values.append(NEW_COLUMN if heading and "pos" not in keys else str(width + 1))
    if tag == width > 1:
        reading.note("no column seems to hold tags. If one does, choose it (--column).")
    elif guessed and (width > 2 or word > tag):
        reading.note(
            f"the words were taken from column {offered[word].title} "
            f"and the tags from column {offered[tag].title}."
        )
    before = [i for i in range(word) if i != tag]
    if sentence is None:
        groups = [i for i in before if columns[i].groups_rows and columns[i].kinds > 1]
        sentence = max(groups, key=lambda i: columns[i].kinds, default=None)
    counter = next((i for i in reversed(before) if i != sentence and columns[i].counts_words), None)
    return Roles(word, tag, sentence, counter, tuple(values), offered)


def _word_column(columns: list[Column], taken: set[int | None]) -> int | None:
    free = [i for i, column in enumerate(columns) if i not in taken and column.filled]
    full = [i for i in free if len(columns[i].filled) > len(columns[i].values) / 2] or free
    textual = [i for i in full if not columns[i].numeric and not columns[i].groups_rows]
    if len(textual) > 2:
        textual = [i for i in textual if not _is_label(columns[i])] or textual
    if len(textual) < 2 and len(columns) == 2:
        return (
            full[0]
            if full and not (textual and columns[textual[0]].likeness < 0.5)
            else (textual[0] if textual else None)
        )
    if not textual:
        return None
    least = min(columns[i].likeness for i in textual)
    most = max(columns[i].kinds for i in textual)
    # Words in capitals look like tags, but outnumber them.
    wordy = [
        i
        for i in textual
        if columns[i].likeness < least + 0.4 or (columns[i].kinds == most and most > 30)
    ]
    most = max(columns[i].kinds for i in wordy)
    return next(i for i in wordy if columns[i].kinds >= 0.6 * most)


def _is_label(column: Column) -> bool:
    """Whether it holds identifiers such as `t12`, one for each row."""
    numbered = all(value[-1].isdigit() for value in column.filled)
    return numbered and column.kinds == len(column.filled)


def _tag_columns(columns: list[Column], word: int, taken: set[int | None]) -> list[int]:
    """The columns that could hold the tags, in order."""
    free = [i for i, column in enumerate(columns) if i not in taken and column.filled]
    if len(columns) == 2 and free == [1]:
        return free
    words = columns[word]
    free = [
        i
        for i in free
        if not (columns[i].numeric or columns[i].chunks or columns[i].features)
        and not (i < word and (columns[i].groups_rows or _is_label(columns[i])))
        and not (columns[i].echoes(words) and columns[i].likeness <= words.likeness + 0.4)
    ]
    varied = [i for i in free if columns[i].kinds > 1] or free
    best = max((columns[i].likeness for i in varied), default=0)
    if best > 0.3:
        return [i for i in varied if columns[i].likeness >= 0.6 * best]
    return [i for i in varied if 1 < columns[i].kinds <= max(12, 0.5 * words.kinds)]
