"""Plain text, and the running text that other formats hold."""

from hmmdesk.formats.core.format import Format
from hmmdesk.formats.core.sniffing import Certainty, Claim, Standing
from hmmdesk.formats.plain_text import read
from hmmdesk.translation import tr

FORMAT = Format(
    "text",
    tr("Plain text"),
    (".txt",),
    read.read,
    sniff=lambda _: Claim(Certainty.NONE, Standing.LAST_RESORT),
    sample=lambda words, _: " ".join(words).encode(),
    running_text=True,
)
