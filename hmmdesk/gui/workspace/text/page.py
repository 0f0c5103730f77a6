"""Which sentences are on the screen. Only those are ever laid out."""

from collections.abc import Iterator
from typing import NamedTuple

from PySide6.QtCore import QRect, QSize
from PySide6.QtGui import QFont

from hmmdesk.gui.workspace.text.context_layout import heading_of
from hmmdesk.gui.workspace.text.layout import SentenceLayout, Typesetter
from hmmdesk.gui.workspace.text.word_model import WordModel

_CACHED_SENTENCES = 200
_READ_AHEAD = 0.78
_READ_FROM = 0.22


class Band(NamedTuple):
    """A sentence on the screen."""

    sentence: int
    top: int
    layout: SentenceLayout

    @property
    def rect(self) -> QRect:
        return QRect(0, self.top, self.layout.body.width(), self.layout.height)


class Page:
    """Its place is a sentence and the pixels of it that are scrolled away.

    No position is measured from the start of the text, so a long text costs no more.
    """

    def __init__(self, model: WordModel, font: QFont) -> None:
        self._model = model
        self.first = 0
        self.hidden = 0
        self._size = QSize(600, 400)
        self._layouts: dict[int, SentenceLayout] = {}
        self.typesetter = Typesetter(font, model.tags, model.lines)

    def restyle(self, font: QFont) -> None:
        self.typesetter = Typesetter(font, self._model.tags, self._model.lines)
        self._layouts.clear()

    def resize(self, size: QSize) -> None:
        if size.width() != self._size.width():
            self._layouts.clear()
        self._size = size

    def reset(self) -> None:
        self.first = self.hidden = 0
        self._layouts.clear()

    def layout(self, sentence: int) -> SentenceLayout:
        cells, known = self._model.cells(sentence), self._layouts.get(sentence)
        context = self._model.context(sentence)
        if known is None or known.cells != cells or known.context != context:
            if len(self._layouts) > _CACHED_SENTENCES:
                self._layouts.clear()
            corpus = self._model.corpus
            document = corpus.document_of(sentence)
            known = self._layouts[sentence] = self.typesetter.lay_out(
                cells,
                context,
                self._size.width(),
                self._model.right_to_left(sentence),
                max(2, len(str(len(document.sentences)))),
                heading_of(context, document.name * (sentence == document.sentences.start)),
                known,
            )
        return known

    def bands(self) -> Iterator[Band]:
        top = -self.hidden
        for sentence in range(self.first, self._model.corpus.sentence_count):
            if top >= self._size.height():
                return
            band = Band(sentence, top, self.layout(sentence))
            yield band
            top += band.layout.height

    def band(self, sentence: int) -> Band | None:
        return next((band for band in self.bands() if band.sentence == sentence), None)

    def place(self, sentence: int, top: int) -> None:
        """Put a sentence's top at this height, as nearly as the ends of the text allow."""
        last = self._model.corpus.sentence_count - 1
        if last < 0:
            return
        self.first, self.hidden = sentence, -top
        while self.hidden < 0 and self.first > 0:
            self.first -= 1
            self.hidden += self.layout(self.first).height
        while self.first < last and self.hidden >= self.layout(self.first).height:
            self.hidden -= self.layout(self.first).height
            self.first += 1
        if self.first == last:
            spare = self.layout(last).height - self._size.height() // 2
            self.hidden = min(self.hidden, spare)
        self.hidden = max(0, self.hidden)

    def scroll(self, pixels: int) -> None:
        self.place(self.first, -self.hidden - pixels)

    def reveal(self, word: int, *, ahead: bool) -> None:
        """Show a word; with `ahead`, also its sentence and some of what follows.

        The page moves seldom and far, since each move makes the eye find its place again.
        """
        corpus, height = self._model.corpus, self._size.height()
        sentence = corpus.sentence_of(word)
        layout, band = self.layout(sentence), self.band(sentence)
        if layout.height <= height and (ahead or band is None):
            limit = height if self._shows_the_end() else max(height * _READ_AHEAD, layout.height)
            if band is None or band.top < 0 or band.top + layout.height > limit:
                self.place(sentence, min(int(height * _READ_FROM), height - layout.height))
            return
        box = layout.boxes[word - corpus.words_of(sentence).start]
        if band is None or not 0 <= band.top + box.top() <= height - box.height():
            self.place(sentence, int(height * _READ_FROM) - box.top())

    def _shows_the_end(self) -> bool:
        band = self.band(self._model.corpus.sentence_count - 1)
        return band is not None and band.top + band.layout.height <= self._size.height()
