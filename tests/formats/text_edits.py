"""A document's text under the edits that a person can make, and what must hold after them."""

from itertools import accumulate

import numpy as np

from hmmdesk.formats import FORMATS, EditedText, obstacle, read_bytes, rewrite_source, write
from hmmdesk.formats.core.patching import source_text
from tests.formats.samples import stored


class TextEdits:
    """Places are those of the words as they are at the time of each edit."""

    def __init__(self, document):
        self.document = stored(document)
        self.words = list(document.words)
        self.spaces = document.space_after.tolist()
        self.origins = [(at, at) for at in range(len(self.words))]
        self.opens = [False] * len(self.words)
        for at in list(accumulate(document.lengths.tolist(), initial=0))[:-1]:
            self.opens[at] = True

    def respell(self, at, word):
        self.words[at] = word
        return self

    def split(self, at, *parts):
        spaced = " " in self.words[at]
        self.words[at : at + 1] = parts
        self.spaces[at:at] = [spaced] * (len(parts) - 1)
        self.opens[at + 1 : at + 1] = [False] * (len(parts) - 1)
        self.origins[at:at] = [self.origins[at]] * (len(parts) - 1)
        return self

    def merge(self, at, gap=""):
        self.words[at : at + 2] = [gap.join(self.words[at : at + 2])]
        self.origins[at : at + 2] = [(self.origins[at][0], self.origins[at + 1][1])]
        del self.spaces[at], self.opens[at + 1]
        return self

    def break_before(self, at):
        self.opens[at] = True
        return self

    def join_at(self, at):
        self.opens[at] = False
        return self

    def edit(self, kind, place, parts):
        """Any edit, made to fit: `place` wraps round, and what cannot be done is left out."""
        at = place % len(self.words)
        word = self.words[at]
        if kind == "respell":
            self.respell(at, parts[0])
        elif kind == "split":
            self.split(at, *parts)
        elif kind == "cut" and len(word) > 1:
            self.split(at, word[:1], word[1:].strip())
        elif kind in ("merge", "name") and not [*self.opens, True][at + 1]:
            self.merge(at, " " * (kind == "name"))
        elif kind == "again" and at + 1 < len(self.words):
            pair, space, opens = self.words[at : at + 2], self.spaces[at], self.opens[at + 1]
            self.merge(at).split(at, *pair)
            self.spaces[at], self.opens[at + 1] = space, opens
        elif kind == "break":
            self.break_before(at)
        elif kind == "join" and any(self.opens[at + 1 :]):
            self.join_at(self.opens.index(True, at + 1))

    @property
    def edited_text(self):
        lengths = np.diff(np.flatnonzero([*self.opens, True])).astype(np.int32)
        origins = np.array(self.origins, np.int32)
        return EditedText(list(self.words), lengths, np.array(self.spaces), origins)

    @property
    def obstacle(self):
        return obstacle(self.document, self.edited_text)

    @property
    def rewritten(self):
        return rewrite_source(self.document, self.edited_text)

    def written(self):
        """The file with the tags that the edits leave in it."""
        rewritten = self.rewritten
        assert rewritten.obstacle is None, rewritten.obstacle
        return write(rewritten, rewritten.tags).decode()


KINDS = ["respell", "split", "cut", "merge", "name", "again", "break", "join"]


def sentences_of(document):
    edges = np.append(0, np.cumsum(document.lengths)).tolist()
    return [range(*edges[at : at + 2]) for at in range(len(document.lengths))]


def placed(document, tags):
    """The tags as its file holds them once they are written: some words have no place for one."""
    find = FORMATS[document.source.options.format].untaggable
    kept = find(document) if find else [False] * len(tags)
    rows = zip(tags, document.tags, kept, strict=True)
    return [old if keep and new else new for new, old, keep in rows]


def assert_written_back(text, tags, sentences=True):
    """Gives the rewritten file with `tags`, as read again, or `None` if there is an obstacle."""
    document, edited_text, rewritten = text.document, text.edited_text, text.rewritten
    assert rewritten.words == text.words
    assert rewritten.lengths.tolist() == edited_text.lengths.tolist()
    assert rewritten.space_after.tolist() == text.spaces
    assert rewritten.obstacle == text.obstacle
    if rewritten.obstacle:
        assert rewritten.obstacle.endswith(".")
        return None
    bare = read_bytes(rewritten.source.data, document.name, document.source.options)
    assert (bare.words, bare.tags) == (rewritten.words, rewritten.tags)
    again = read_bytes(write(rewritten, tags), document.name, document.source.options)
    assert (again.words, again.tags) == (text.words, placed(rewritten, tags))
    if sentences:
        assert again.lengths.tolist() == edited_text.lengths.tolist()
    if document.source.options.format != "xlsx":
        _assert_untouched_sentences_keep_their_bytes(text, rewritten)
    return again


def _assert_untouched_sentences_keep_their_bytes(text, rewritten):
    document = text.document
    before, after = source_text(document).body, source_text(rewritten).body
    spans = zip(sentences_of(document), document.source.extents.tolist(), strict=True)
    sources = {words.start: (words, before[start:end]) for words, (start, end) in spans}
    for now, (start, end) in zip(sentences_of(rewritten), rewritten.source.extents, strict=True):
        old, content = sources.get(text.origins[now.start][0], (range(0), b""))
        around = text.origins[max(0, now.start - 1) : now.stop + 1]
        if (
            text.origins[now.start : now.stop] == [(at, at) for at in old]
            and sum(last >= old.start and first < old.stop for first, last in around) == len(old)
            and text.words[now.start : now.stop] == document.words[old.start : old.stop]
            and text.spaces[now.start : now.stop] == document.space_after[old].tolist()
        ):
            assert after[start:end] == content
