"""Small files of each format, and short ways to read them."""

import io
import zipfile
from dataclasses import asdict
from itertools import accumulate, pairwise

import openpyxl

from hmmdesk.formats import Document, ReadOptions, Source, read_bytes, write


def read(content, name="sample", known_words=(), **options):
    data = content.encode() if isinstance(content, str) else content
    return read_bytes(data, name, ReadOptions(**options), known_words=known_words)


def shown(document):
    """Each sentence as `word/TAG word`."""
    pairs = zip(document.words, document.tags, strict=True)
    tokens = [f"{word}/{tag}" if tag else word for word, tag in pairs]
    edges = accumulate(document.lengths.tolist(), initial=0)
    return [" ".join(tokens[start:end]) for start, end in pairwise(edges)]


def stored(document):
    """The document as a project gives it back: without what is known only when it is read."""
    source = document.source
    options = ReadOptions(**asdict(source.options))
    kept = Source(source.data, options, source.locators.copy(), source.extents.copy())
    return Document(
        document.name, document.words, document.tags, document.lengths, document.space_after, kept
    )


def retag(document, changes, to=None):
    """The file with the tags at these indexes changed."""
    tags = [changes.get(index, tag) for index, tag in enumerate(document.tags)]
    return write(stored(document), tags, to)


def said(document):
    return "\n".join(map(str, document.notices))


def lines_reported(document):
    return [notice.line for notice in document.notices if notice.line]


def conllu_rows(*rows):
    """CoNLL-U from rows of `ID FORM UPOS XPOS MISC`, the last of which may be left off."""
    lines = []
    for row in rows:
        if row[:1].isdigit():
            label, form, upos, xpos, misc = [*row.split(" "), "_", "_", "_"][:5]
            row = "\t".join([label, form, "_", upos, xpos, "_", "_", "_", "_", misc])
        lines.append(row + "\n")
    return "".join(lines)


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return saved(book)


def saved(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def zipped(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def docx(body):
    document = f'<w:document xmlns:w="urn:word"><w:body>{body}</w:body></w:document>'
    return zipped({"word/document.xml": document})


def tier(name, annotations, parent="", kind="plain"):
    """An ELAN tier of (id, value, slot, slot) or (id, value, parent id[, previous id])."""
    inner = []
    for label, value, *links in annotations:
        if links[0].startswith("ts"):
            element = "ALIGNABLE_ANNOTATION"
            link = f'TIME_SLOT_REF1="{links[0]}" TIME_SLOT_REF2="{links[1]}"'
        else:
            element = "REF_ANNOTATION"
            link = f'ANNOTATION_REF="{links[0]}"'
            link += "".join(f' PREVIOUS_ANNOTATION="{other}"' for other in links[1:])
        inner.append(
            f'<ANNOTATION><{element} ANNOTATION_ID="{label}" {link}>'
            f"<ANNOTATION_VALUE>{value}</ANNOTATION_VALUE></{element}></ANNOTATION>"
        )
    above = f' PARENT_REF="{parent}"' if parent else ""
    return f'<TIER TIER_ID="{name}" LINGUISTIC_TYPE_REF="{kind}"{above}>{"".join(inner)}</TIER>'


def eaf(*tiers):
    """Slots ts0 to ts9 are a second apart, and tsA and tsB have no time."""
    slots = "".join(f'<TIME_SLOT TIME_SLOT_ID="ts{n}" TIME_VALUE="{n}000"/>' for n in range(10))
    slots += '<TIME_SLOT TIME_SLOT_ID="tsA"/><TIME_SLOT TIME_SLOT_ID="tsB"/>'
    order = f"<TIME_ORDER>{slots}</TIME_ORDER>"
    return f"<ANNOTATION_DOCUMENT>{order}{''.join(tiers)}</ANNOTATION_DOCUMENT>"


FLEXTEXT = """<?xml version="1.0" encoding="utf-8"?>
<document><interlinear-text><paragraphs><paragraph><phrases><phrase>
  <item type="txt" lang="xx">Moku sela.</item>
  <words>
    <word>
      <item type="txt" lang="xx">Moku</item>
      <morphemes><morph><item type="txt" lang="xx">mok</item>
        <item type="msa" lang="fr">v</item></morph></morphemes>
      <item type="gls" lang="fr">bateau</item>
      <item type="pos" lang="fr">n</item>
    </word>
    <word><item type="txt" lang="xx">sela</item><item type="pos" lang="fr"/></word>
    <word>
      <item type="punct" lang="xx">.</item>
    </word>
  </words>
</phrase></phrases></paragraph></paragraphs></interlinear-text></document>
"""

WEBANNO = (
    "#FORMAT=WebAnno TSV 3.3\n"
    "#T_SP=org.example.NamedEntity|identifier|value\n"
    "#T_SP=org.example.pos.POS|coarseValue|PosValue\n\n\n"
    "#Text=Ana_B rows.\n"
    "1-1\t0-5\tAna\\_B\t*\tPER[1]\tPROPN\tNNP[2]|NN[3]\t\n"
    "1-1.1\t0-3\tAna\t_\t_\t_\tXX\t\n"
    "1-2\t6-10\trows\t_\t_\tVERB\t*\t\n"
    "1-3\t10-11\t.\t_\t_\tPUNCT\t.\t\n\n"
    "#Text=Go\n"
    "2-1\t12-14\tGo\t_\t_\t_\t_\t\n"
)

IN_PLACE = {
    "conllu": conllu_rows(
        *("# sent_id = 1", "1 Öl NOUN", "2-3 fließt's", "2 fließt VERB", "3 's PRON", ""),
        *("# sent_id = 2", "1 Gut ADJ", "2 . PUNCT", ""),
    ),
    "columns": "Öl NOUN\nfließt VERB\nzäh\n. PUNCT\n\nGut ADJ\n. PUNCT\n",
    "inline": "Öl/NOUN fließt/VERB zäh/ ./PUNCT\nGut/ADJ ./PUNCT\n",
    "vertical": "<p>\n<s>\nÖl\tNOUN\tÖl\nfließt\tVERB\tfließen\n<g/>\n.\tPUNCT\t.\n</s>\n</p>\n",
    "csv": 'Sentence;Word;POS\n1;Öl;NOUN\n;";";PUNCT\n;zäh\n2;Gut;"ADJ"\n',
    "tsv": "form\tlemma\tPOS\nÖl\tÖl\tNOUN\nfließt\tfließen\t\n\nGut\tgut\tADJ\n",
    "jsonl": '{"id": 1, "tokens": ["Öl", "fließt"], "tags": ["NOUN",null]}\n{"tokens": ["Gut"]}\n',
    "json": '[\n {\n  "tokens": ["Öl", "fließt"],\n  "tags": [\n"NOUN",\n"VERB"]\n }\n]\n',
    "tei": "<TEI><s><w pos='NOUN'>Öl</w> <w>fließt</w><pc pos='PUNCT'>.</pc></s></TEI>",
    "flextext": FLEXTEXT.replace(' encoding="utf-8"', ""),
}
"""A text of each format that is written in place, in letters that Windows-1252 has."""
