"""What each marker of a file is for, by its name and by how its cells align."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice, takewhile

from hmmdesk.formats.core.context import ContextKind
from hmmdesk.formats.core.document import ReadOptions, Unit
from hmmdesk.formats.core.layers import BOUNDARIES, LayerKind
from hmmdesk.formats.core.spans import Memo
from hmmdesk.formats.core.tag_shapes import is_familiar
from hmmdesk.formats.toolbox.alignment import (
    Columns,
    Line,
    Measure,
    agree,
    agreement,
    by_position,
    cells_under,
    measure_of,
    measures,
    morphemes_under,
)
from hmmdesk.formats.toolbox.fields import (
    MORPHEME_MARKERS,
    TAG_MARKERS,
    WORD_MARKERS,
    Field,
    context_kind,
    is_bookkeeping,
    is_boundary,
    is_free,
    layer_kind,
    value_of,
)

_SAMPLE = 60
"""How many lines of a marker are enough to judge it by."""
_MOST_MARKERS = 60
_CANDIDATES = 8
_BLOCKS_A_RECORD = 4

Run = dict[str, Field]
"""Neighbouring fields that may be aligned, by marker: a block, before the layout is known."""


@dataclass(frozen=True)
class Layout:
    lines: Mapping[str, Unit]
    """The aligned markers in their usual order, and what their cells belong to."""
    words: str
    morphemes: str | None
    tags: Mapping[Unit, str]
    tagged: Sequence[Unit]
    """Those whose line of tags has any."""
    unit: Unit
    record: str | None
    """The marker that begins a sentence."""
    measures: Sequence[Measure]
    """The file's own comes first."""

    @property
    def forms(self) -> str:
        """The marker of what takes the tags."""
        return self.morphemes if self.morphemes and self.unit is Unit.MORPHEMES else self.words

    @cached_property
    def above(self) -> frozenset[str]:
        return frozenset(takewhile(self.words.__ne__, self.lines))


class Markers:
    """What the fields of a file show about its markers."""

    def __init__(self, fields: Sequence[Field], codec: str) -> None:
        self.fields, self.measures = fields, measures(codec)
        self.counts = Counter(field.marker for field in fields)
        runs = list(_runs(fields, self.counts))
        self._runs = defaultdict[str, list[Run]](list)
        for run in runs:
            for name, field in run.items():
                if field.text != field.head:
                    self._runs[name].append(run)
        self.order = _usual_order(runs)
        self._lines = Memo(Line)

    def named(self, name: str | None) -> str | None:
        name = (name or "").removeprefix("\\")
        alike = (marker for marker in self.counts if marker.lower() == name.lower() != "")
        return name if name and name in self.counts else next(alike, None)

    def _sample(self, *names: str) -> Iterator[list[Line]]:
        """Lines of these markers that stand together, from all over the file."""
        runs = min((self._runs[name] for name in names), key=len)
        spread = chain.from_iterable(runs[at::_SAMPLE] for at in range(_SAMPLE))
        whole = (run for run in spread if all(name in run and run[name].value for name in names))
        return ([self._lines[run[name]] for name in names] for run in islice(whole, _SAMPLE))

    def _measure(self, anchor: Line, line: Line) -> Measure:
        return measure_of(anchor, [line], self.measures)

    def _after(self, name: str) -> list[str]:
        return self.order[self.order.index(name) + 1 :] if name in self.order else []

    def _usual(self, names: list[str], among: Sequence[str]) -> list[str]:
        known = (name for name in among if name.lower() in names)
        return sorted(known, key=lambda name: names.index(name.lower()))

    def _lined_up(self, upper: str, lower: str) -> int:
        """In how many blocks each token of the one has a token of the other right under it."""
        return sum(
            1 < len(a.tokens) <= len(b.tokens) and agree(a, [b], self._measure(a, b))
            for a, b in self._sample(upper, lower)
        )

    @cached_property
    def words(self) -> str | None:
        """Of a whole sentence and its words in columns, the latter."""
        filled = [name for name in self.order if self._runs[name]]
        named = self._usual(WORD_MARKERS, filled)
        lower = [name for name in self._after(named[0]) if layer_kind(name)] if named else []
        lower += (morphemes := self._usual(MORPHEME_MARKERS, filled))
        upper = takewhile(lambda name: name not in lower, filled)
        scores = {
            name: max((self._lined_up(name, b) for b in self._after(name)[:_CANDIDATES]), default=0)
            for name in islice(upper, 2 * _CANDIDATES)
        }
        blocks = min(_SAMPLE, max((len(self._runs[name]) for name in filled), default=0))
        least = max(1, blocks / 4, max(scores.values(), default=0) / 2)
        aligned = (name for name in [*named, *scores] if scores.get(name, 0) >= least)
        return next(chain(aligned, named, morphemes), None)

    def _morphemes(self, words: str) -> str | None:
        below = [name for name in self._after(words) if self._runs[name]]
        for name in self._usual(MORPHEME_MARKERS, below):
            return name
        for name in takewhile(lambda name: not layer_kind(name), below):
            pairs = list(self._sample(words, name))
            parted = [(a, b) for a, b in pairs if len(b.tokens) > len(a.tokens)]
            votes = sum(
                any(token.strip(BOUNDARIES) != token for token in b.tokens)
                and morphemes_under(a, b, self._measure(a, b)) is not None
                for a, b in parted
            )
            if 2 * votes > len(parted) and 10 * votes >= len(pairs):
                return name
        return None

    def _fit(self, anchor: Line, line: Line) -> int:
        """From 0, for a line that shows no sign of having the anchor's columns, to 4."""
        measure = self._measure(anchor, line)
        columns = Columns.of(anchor, measure)
        if line.places(measure) == columns.places:
            return 4
        cells = cells_under(line, columns, measure)
        if not cells or sum(map(bool, cells)) < 2:
            return 0
        return 2 + all(cells) if cells == by_position(line, columns, measure) else 1

    def _is_aligned(self, name: str, anchors: list[str]) -> bool:
        if name not in self._after(anchors[0]):
            return 2 * self._lined_up(name, anchors[0]) > min(_SAMPLE, len(self._runs[name]))
        fits = ([self._fit(a, b) > 0 for a, b in self._sample(one, name)] for one in anchors)
        return bool(layer_kind(name)) or any(3 * sum(fit) > 2 * len(fit) for fit in fits)

    def _unit_of(self, name: str, words: str, morphemes: str | None) -> Unit | None:
        """`None` if it stands only where there are no morphemes."""
        if morphemes is None or name == words:
            return Unit.WORDS
        votes = []
        for a, b, line in self._sample(words, morphemes, name):
            if line.field.start < b.field.start:
                votes.append(-1)
            elif morphemes_under(a, b, self._measure(a, b)):
                votes.append(self._fit(b, line) - self._fit(a, line))
        if sum(votes):
            return Unit.MORPHEMES if sum(votes) > 0 else Unit.WORDS
        if layer_kind(name) and name.lower().startswith("w"):
            return Unit.WORDS
        return Unit.MORPHEMES if votes or name.lower() in ("ps", "p", "mps", "ge", "g") else None

    def _values(self, name: str) -> Iterator[str]:
        tokens = (token for run in self._runs[name] for token in Line(run[name]).tokens)
        return (token for token in tokens if value_of(token) and not is_boundary(token))

    def _tags(self, names: list[str]) -> str | None:
        def holds_tags(name: str) -> bool:
            values = [value.strip(BOUNDARIES) for value in islice(self._values(name), 500)]
            return 2 * sum(map(is_familiar, values)) > len(values)

        said = (name for name in names if layer_kind(name) is LayerKind.TAG)
        seen = (name for name in names if not layer_kind(name) and holds_tags(name))
        return next(chain(self._usual(TAG_MARKERS, names), said, seen), None)

    def _record(self, lines: Mapping[str, Unit], words: str) -> str | None:
        others = [name for name in self.counts if name not in lines and not is_bookkeeping(name)]
        for name in others:
            if context_kind(name) is ContextKind.REFERENCE:
                return name
        first = [name for name in takewhile(words.__ne__, self.counts) if name in others]
        best = max(first, key=self.counts.__getitem__, default=None)
        least = max(2, self.counts[words] / _BLOCKS_A_RECORD)
        return best if best and self.counts[best] >= least else None

    def _by_use(self, anchor: str, others: Sequence[str]) -> list[Measure]:
        pairs = [pair for name in others for pair in self._sample(anchor, name)]
        if all(a.value.isascii() and b.value.isascii() for a, b in pairs):
            # Only other letters tell bytes from characters, and they may be rare.
            runs = (run for run in self._runs[anchor] if not _is_ascii(run, [anchor, *others]))
            pairs += [
                [Line(run[anchor]), Line(run[name])]
                for run in islice(runs, _SAMPLE)
                for name in others
                if name in run
            ]
        pairs = [[a, b] for a, b in pairs if a.is_padded or b.is_padded]
        return sorted(self.measures, key=lambda m: -sum(agreement(a, [b], m) for a, b in pairs))

    def layout(self, options: ReadOptions) -> Layout | None:
        """`None` if no line plainly holds the words. Markers that it lacks are ignored."""
        asked, column = self.named(options.word_column), self.named(options.column)
        if (words := self.words or asked) is None:
            return None
        morphemes, implied = self._morphemes(words), None
        if asked:
            beneath = morphemes and self._is_aligned(asked, [words, morphemes])
            if asked == morphemes or (
                beneath and self._unit_of(asked, words, morphemes) is Unit.MORPHEMES
            ):
                morphemes, implied = asked, Unit.MORPHEMES
            else:
                words, morphemes, implied = asked, self._morphemes(asked), Unit.WORDS
        anchors = [words, morphemes] if morphemes else [words]
        units = {
            name: self._unit_of(name, words, morphemes)
            for name in dict.fromkeys([*self.order, *anchors, *filter(None, [column])])
            if name in anchors or name == column or self._is_aligned(name, anchors)
        }
        if morphemes:
            units[morphemes] = Unit.MORPHEMES
        others, tags = [name for name in units if name not in anchors], {}
        for unit in Unit:
            own = [name for name in others if (units[name] or Unit.WORDS) is unit]
            if found := column if column in own else self._tags(own):
                tags[unit] = found
        tagged = [unit for unit, name in tags.items() if any(self._values(name))]
        chosen = (unit for unit, name in tags.items() if name == column)
        wishes = [options.unit, *chosen, implied, *tagged, Unit.WORDS]
        unit = Unit(next(filter(None, wishes))) if morphemes else Unit.WORDS
        lines = {
            name: found or (Unit.WORDS if name in tags.values() else unit)
            for name, found in units.items()
        }
        by_use = self._by_use(anchors[-1], [name for name in lines if name != anchors[-1]])
        record = self._record(lines, words)
        return Layout(lines, words, morphemes, tags, tagged, unit, record, by_use)


def _is_ascii(run: Run, names: list[str]) -> bool:
    return all(run[name].text.isascii() for name in names if name in run)


def _runs(fields: Sequence[Field], names: Collection[str]) -> Iterator[Run]:
    free = set(filter(is_free, names))
    # Some projects number each morpheme in `\id`.
    if "id" not in islice((name for name in names if not is_bookkeeping(name)), 3):
        free.discard("id")
    opening = {name for name in free if context_kind(name) is ContextKind.REFERENCE}
    run, earlier = Run(), set[str]()
    for field in fields:
        name = field.marker
        if name in opening or name in run or name in earlier:
            yield run
            # After a line that is repeated, the next block still begins a run.
            run, earlier = {}, set(takewhile(name.__ne__, run)) if name in run else set()
        if name not in free:
            run[name] = field
    yield run


def _usual_order(runs: Sequence[Run]) -> list[str]:
    order, counts = list[str](), Counter(map(tuple, runs))
    for names in sorted(counts, key=lambda names: -counts[names] * len(names)):
        at = 0
        for name in names:
            if name in order:
                at = order.index(name) + 1
            elif len(order) < _MOST_MARKERS:
                order.insert(at, name)
                at += 1
    return order
