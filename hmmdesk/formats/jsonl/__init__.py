"""JSON lines, and a JSON array of the same objects."""

import json
from dataclasses import replace

from hmmdesk.formats.core.document import Document
from hmmdesk.formats.core.format import Format, LossRules
from hmmdesk.formats.core.patching import first_sentence_bytes
from hmmdesk.formats.core.rewriting.rewriter import Rewriter, TextFileRewriter
from hmmdesk.formats.jsonl import read, values, write
from hmmdesk.translation import tr


def _only_in_source(document: Document, kept: int) -> str | None:
    first = first_sentence_bytes(document)
    fields = first.count(b'":') - first.count(b'"layers":')
    return tr("other fields") if fields > 2 + kept else None


def _sample(words: list[str], tags: list[str]) -> bytes:
    return json.dumps([{"tokens": words, "tags": tags}], ensure_ascii=False).encode()


def _rewriter(document: Document, trial: bool) -> Rewriter:
    from hmmdesk.formats.jsonl.text_edits import JsonRewriter

    return TextFileRewriter(JsonRewriter, document, trial)


LINES = Format(
    "jsonl",
    tr("JSON lines"),
    (".jsonl", ".ndjson"),
    read.read,
    sniff=read.sniff,
    values=values.JsonValues,
    patch=write.patch,
    rewriter=_rewriter,
    render=write.render,
    losses=LossRules(only_in_source=_only_in_source, escapes_letters=True),
)
# The reader tells the two apart.
ARRAY = replace(
    LINES,
    name="json",
    title=tr("JSON array of sentences"),
    extensions=(".json",),
    sniff=None,
    render=None,
    sample=_sample,
)
