"""Bytes to documents and back: one module a format, encodings, and tokenising."""

from hmmdesk.formats.catalogue import FORMATS, Format, untaggable_forms
from hmmdesk.formats.document import (
    ChoiceNeeded,
    ColumnChoice,
    Document,
    Notice,
    ReadOptions,
    Revision,
    Source,
)
from hmmdesk.formats.encoding import ENCODINGS
from hmmdesk.formats.losses import losses
from hmmdesk.formats.opening import read_bytes, read_file, read_text
from hmmdesk.formats.other_columns import OtherColumns, other_columns
from hmmdesk.formats.revising.revision import obstacle, revise
from hmmdesk.formats.slips import tag_slips
from hmmdesk.formats.spans import Memo, mapped
from hmmdesk.formats.tables.delimited import guard
from hmmdesk.formats.tables.headings import NO_COLUMN
from hmmdesk.formats.tagsets import UNIVERSAL
from hmmdesk.formats.writing import misnamed, output_name, target_format, write, write_many

__all__ = [
    "ENCODINGS",
    "FORMATS",
    "NO_COLUMN",
    "UNIVERSAL",
    "ChoiceNeeded",
    "ColumnChoice",
    "Document",
    "Format",
    "Memo",
    "Notice",
    "OtherColumns",
    "ReadOptions",
    "Revision",
    "Source",
    "guard",
    "losses",
    "mapped",
    "misnamed",
    "obstacle",
    "other_columns",
    "output_name",
    "read_bytes",
    "read_file",
    "read_text",
    "revise",
    "tag_slips",
    "target_format",
    "untaggable_forms",
    "write",
    "write_many",
]
