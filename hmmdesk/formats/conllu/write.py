"""Writing CoNLL-U: tags into a file's own rows, or a new file."""

import unicodedata
from collections import Counter
from itertools import count

from hmmdesk.formats.core.document import Document
from hmmdesk.formats.core.patching import Tags, Unwritable, check_tag, patch_cells
from hmmdesk.formats.core.spans import Memo
from hmmdesk.formats.core.tag_shapes import UNIVERSAL
from hmmdesk.formats.core.writer import ExportJob, Sentence
from hmmdesk.progress import Progress, count_in_runs
from hmmdesk.translation import tr


def patch(document: Document, tags: Tags, progress: Progress) -> bytes:
    def spell(tag: str | None) -> str:
        check_tag(document.name, tag, spaces=False)
        return tag or "_"

    if document.source.options.column is None:
        raise Unwritable(document.name, tr("it has no column for tags"))
    return patch_cells(document, tags, spell, progress)


def tag_columns(counts: Counter[str | None], layer: str | None) -> tuple[bool, bool]:
    """Whether a new file has its Universal tags in UPOS, and whether it has all tags in XPOS."""
    universal = sum(uses for tag, uses in counts.items() if tag in UNIVERSAL)
    other = counts.total() - counts[None] - universal
    if layer == "xpos":
        return False, True
    # SYM or X among Penn tags is a coincidence, and does not make a UPOS layer.
    return universal > other, other > 0


def spell_word(word: str) -> str:
    return unicodedata.normalize("NFC", " ".join(word.split()))


def render(export: ExportJob) -> bytes:
    export.check_tags(spaces=False)
    counts = count_in_runs(*(tags for _, tags in export.parts))
    upos, xpos = tag_columns(counts, export.layer)
    in_upos = {tag: tag if upos and tag in UNIVERSAL else "_" for tag in counts}
    cells = {tag: f"{in_upos[tag]}\t{spell_word(tag) if tag and xpos else '_'}" for tag in counts}
    forms = Memo(spell_word)

    def spell(sentence: Sentence) -> str:
        words = list(map(forms.__getitem__, sentence.words))
        spaces = sentence.space_after
        text = "".join([w + " " if space else w for w, space in zip(words, spaces, strict=True)])
        lines = [f"# sent_id = {sentence.number}", f"# text = {spell_word(text)}"]
        if sentence.opens_document and (len(export.parts) > 1 or export.first_number > 1):
            lines.insert(0, f"# newdoc id = {'_'.join(spell_word(sentence.document.name).split())}")
        lines += [
            f"{number}\t{word}\t_\t{cells[tag]}\t_\t_\t_\t_\t{'_' if space else 'SpaceAfter=No'}"
            for number, word, tag, space in zip(count(1), words, sentence.tags, spaces)
        ]
        return "\n".join(lines) + "\n\n"

    return export.join(spell)
