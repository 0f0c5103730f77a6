"""Which columns are layers and which are given, and reading them from files."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from hmmdesk.errors import FileError
from hmmdesk.formats import Document, Layer, Notice, read_layer
from hmmdesk.formats.layers import source_values
from hmmdesk.learning.model.training_data import TrainingData
from hmmdesk.translation import tr

TAGS = ""
"""The first layer's name among `WordColumns`, since each file may have it in another column."""
WordColumns = Mapping[str, Sequence[str | None]]
"""By column, a value for each word: `None` is undecided, and "" is no value."""


@dataclass(frozen=True)
class LayerPlan:
    later: tuple[Layer, ...] = ()
    """The layers after the first, in the order in which they are suggested."""
    given: tuple[str, ...] = ()
    """One that is a later layer too is evidence for the other layers, where it is stored."""
    passed_over: frozenset[Layer] = frozenset()
    """Those that are worked out only because others depend on them."""

    @property
    def wanted(self) -> list[Layer]:
        return [layer for layer in self.later if layer not in self.passed_over]

    @property
    def names(self) -> list[str]:
        """Of all the columns but the first layer's."""
        return list(dict.fromkeys([*(layer.name for layer in self.later), *self.given]))

    @property
    def only_given(self) -> list[str]:
        return self.names[len(self.later) :]

    def check(self, document: Document) -> None:
        """Two names for one column would let a layer learn from its own answers."""
        values = source_values(document)
        taken: dict[str, str] = {}
        for name in self.names:
            if (column := values.find(name)) is None:
                continue
            if column == values.tag_column():
                cause = tr(
                    "'{name}' is the column of its tags, so it cannot be given or be another "
                    "layer too.",
                    name=name,
                )
                raise FileError(document.name, cause)
            if (other := taken.setdefault(column, name)) != name:
                cause = tr("'{name}' and '{other}' are one column.", name=name, other=other)
                raise FileError(document.name, cause)

    def read(self, document: Document) -> WordColumns:
        """A column that the file lacks is undecided."""
        self.check(document)
        found = {name: read_layer(document, name, required=False) for name in self.names}
        return {TAGS: document.tags, **found}

    def lacking(self, columns: WordColumns) -> list[Notice]:
        return [
            Notice(tr("it has nothing in the given column '{name}'.", name=name))
            for name in self.only_given
            if not any(columns[name])
        ]


def joined(parts: Sequence[WordColumns]) -> WordColumns:
    return {name: [value for part in parts for value in part[name]] for name in parts[0]}


def keeping(columns: WordColumns, names: Collection[str]) -> WordColumns:
    """With all the others undecided."""
    return {name: one if name in names else [None] * len(one) for name, one in columns.items()}


@dataclass(frozen=True, eq=False)
class LayeredData:
    """Training data, with the columns of all its passages."""

    tagged: TrainingData
    plan: LayerPlan
    columns: WordColumns


class ColumnCollector:
    """Takes the columns of the files that `gather` reads, so that the files need not be kept."""

    def __init__(self, plan: LayerPlan) -> None:
        self._plan = plan
        self._parts: list[WordColumns] = []
        self._filled: dict[str, None] = {}
        self._present: dict[str, None] = {}

    def add(self, document: Document) -> None:
        self._parts.append(part := self._plan.read(document))
        self._filled |= dict.fromkeys(name for name, values in part.items() if any(values))
        if not self._filled.keys() >= set(self._plan.names):
            self._present |= dict.fromkeys(source_values(document).names())

    def with_tags(self, tagged: TrainingData) -> LayeredData:
        """`gather` puts projects first, and they have no other columns."""
        projects = tagged.passages[: len(tagged.passages) - len(self._parts)]
        parts = [*(self._of_tags(project.tags) for project in projects), *self._parts]
        return LayeredData(tagged, self._plan, joined(parts))

    def for_training(self, tagged: TrainingData) -> LayeredData:
        """Every column must have values in some file."""
        for name in self._plan.names:
            if name not in self._filled:
                raise FileError(tagged.name, _nothing_to_learn(name, self._present))
        return self.with_tags(tagged)

    def _of_tags(self, tags: Sequence[str | None]) -> WordColumns:
        return {TAGS: tags, **dict.fromkeys(self._plan.names, (None,) * len(tags))}


def _nothing_to_learn(name: str, present: Iterable[str]) -> str:
    if not (names := ", ".join(present)):
        return tr("there is no column '{name}' to learn from, nor any other.", name=name)
    return tr(
        "there is no column '{name}' with values to learn from. The columns are: {names}.",
        name=name,
        names=names,
    )


def with_notices(document: Document, notices: Iterable[Notice]) -> Document:
    return replace(document, notices=(*document.notices, *notices))
