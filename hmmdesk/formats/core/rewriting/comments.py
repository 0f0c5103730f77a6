"""The comments `# text` and `# sent_id`, which CoNLL-U has and other tables borrow."""

import re

from hmmdesk.formats.core.encoding import decoded
from hmmdesk.formats.core.rewriting.unused_ids import UnusedIds

TEXT = re.compile(r"(# *text *= *)(.*)")
ID = re.compile(r"(# *sent_id *= *)(\S*).*")
_ANY_ID = re.compile(rb"sent_id *= *(\S+)")


def sentence_ids(body: bytes, trial: bool) -> UnusedIds:
    return UnusedIds(lambda: (decoded(match[1]) for match in _ANY_ID.finditer(body)), trial)
