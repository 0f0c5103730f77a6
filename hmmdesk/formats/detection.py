"""Telling a file's format from what is in it."""

import re

from hmmdesk.formats.reading import Reading
from hmmdesk.formats.tagsets import tag_likeness


def detect(reading: Reading) -> str:
    lines = [
        line
        for line in reading.body[:100_000].decode("utf-8", "replace").splitlines()
        if line.strip()
    ]
    if not lines:
        return "text"
    if lines[0].startswith('{"'):
        return "jsonl"
    if any(re.match(r"\d+\t(.*\t){8}|# *(global.columns|sent_id)", line) for line in lines[:20]):
        return "conllu"
    rows = [line.split() for line in lines]
    pairs = [row for row in rows if 2 <= len(row) <= 4]
    if len(pairs) > len(rows) / 2 and tag_likeness(row[1] for row in pairs) > 0.5:
        return "columns"
    return "text"
