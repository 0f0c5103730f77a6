"""The other tiers of a stored ELAN file, as columns and as context."""

from collections.abc import Iterable
from functools import cached_property

from hmmdesk.formats.core.context import SourceContext
from hmmdesk.formats.core.layers import LayerKind, without_misc
from hmmdesk.formats.core.spans import edges_of
from hmmdesk.formats.core.values import EMPTY, Cells, SourceValues, WordValues
from hmmdesk.formats.elan.columns import Word
from hmmdesk.formats.elan.context import groups, sentence_lines
from hmmdesk.formats.elan.locators import Located, locate
from hmmdesk.formats.elan.roles import tiers_named
from hmmdesk.formats.elan.speakers import Speaker, load, speaker_of
from hmmdesk.formats.elan.tiers import AnnotationFile, Content, Tier
from hmmdesk.progress import unwatched

OF_WORDS = "word-"
"""It goes before the name of a new tier, if a tier of something else has that name."""
_KINDS = {
    Content.TAG: LayerKind.TAG,
    Content.LEMMA: LayerKind.LEMMA,
    Content.FEATURES: LayerKind.FEATURES,
    Content.GLOSS: LayerKind.GLOSS,
}


class ElanValues(SourceValues):
    """A column is a role: the tiers of all speakers that have that name."""

    reads_excerpts = False

    @cached_property
    def file(self) -> AnnotationFile:
        return load(self.document.name, self.text.body, self.options, unwatched)

    @cached_property
    def speakers(self) -> list[Speaker]:
        tiers = self.file.tiers
        chosen = [tier for tier in tiers_named(tiers, self.options.word_column) if tier.values]
        tags = dict.fromkeys(tier.role for tier in tiers_named(tiers, self.options.column))
        return [speaker_of(tier, chosen, list(tags)) for tier in chosen]

    @cached_property
    def located(self) -> Located | None:
        return locate(self.document, self.speakers)

    @cached_property
    def _tiers(self) -> dict[str, Tier]:
        """A tier of each column."""
        every = [speaker.columns for speaker in self.speakers if speaker.columns]
        return {name: tier for one in every for name, tier in (one.others | one.strung).items()}

    def names(self) -> list[str]:
        return [*filter(None, [self.options.column]), *self._tiers]

    def headings(self) -> list[str]:
        names = self._tiers if self.located else ()
        return [name for name in names if any(tier.values for tier in self._tiers_of(name))]

    def _tiers_of(self, column: str) -> Iterable[Tier]:
        every = (speaker.columns for speaker in self.speakers if speaker.columns)
        return filter(None, ((one.others | one.strung).get(column) for one in every))

    def named(self, name: str) -> str | None:
        roles = (tier.role for tier in self.file.tiers if tier.name == name)
        names = (name, OF_WORDS + without_misc(name), *roles)
        return next(filter(None, map(super().named, names)), None)

    def is_read_only(self, column: str) -> bool:
        return any(one.columns and column in one.columns.strung for one in self.speakers)

    def kind_in(self, column: str) -> LayerKind | None:
        if column not in self._tiers or self.is_read_only(column):
            return None
        content = self._tiers[column].content
        return _KINDS[content] if content in _KINDS else super().kind_in(column)

    def read_cells(self, column: str) -> Cells:
        if self.located is None:
            return [EMPTY] * len(self.document.words)
        return [_value(speaker, word, column) or EMPTY for speaker, word in self.located]

    def of_word(self) -> WordValues:
        cells = {name: self.cells(name) for name in self.headings()}
        return lambda at: {
            name: "" if own[at] == EMPTY else own[at] or "" for name, own in cells.items()
        }

    def context(self) -> SourceContext:
        lengths, located = self.document.lengths, self.located
        if located is None:
            return SourceContext(lengths)
        firsts = [located[at] for at in edges_of(lengths)[:-1].tolist()]
        timed = any(slot.get("TIME_VALUE") for slot in self.file.slots.values())
        lines = sentence_lines(firsts, timed, several=len(self.speakers) > 1)
        return SourceContext.of(lengths, list(lines), list(groups([word for _, word in located])))


def _value(speaker: Speaker, word: Word, column: str) -> str:
    if (columns := speaker.columns) is None:
        return ""
    if column in columns.strung:
        return columns.strung_value(word, columns.strung[column])
    return columns.value(word, columns.others.get(column))
