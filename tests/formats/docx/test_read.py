from tests.formats.samples import docx, read, said, shown, zipped


def paragraph(*runs):
    return f"<w:p>{''.join(f'<w:r><w:t>{run}</w:t></w:r>' for run in runs)}</w:p>"


def test_docx_runs_are_joined_and_deleted_text_is_left_out():
    change = "<w:p><w:del><w:r><w:delText>No</w:delText></w:r></w:del>"
    change += "<w:ins><w:r><w:t>Yes</w:t></w:r></w:ins></w:p>"
    document = read(docx(paragraph("Ti", "des") + paragraph("the sea ", "rises.") + change))
    assert shown(document) == ["Tides", "the sea rises .", "Yes"]


def test_docx_with_tagged_text_or_a_table():
    assert shown(read(docx(paragraph("Tides/NOUN rise/VERB")))) == ["Tides/NOUN rise/VERB"]
    rows = [("Word", "POS"), ("Tides", "NOUN"), ("rise", "")]
    table = "".join(
        f"<w:tr>{''.join(f'<w:tc>{paragraph(c)}</w:tc>' for c in row)}</w:tr>" for row in rows
    )
    assert shown(read(docx(f"<w:tbl>{table}</w:tbl>"))) == ["Tides/NOUN rise"]


def test_opendocument_text_says_what_is_left_out():
    content = "<d><body><h>Tides</h><p>They<s/>rise<note><p>Twice</p></note>.</p></body></d>"
    document = read(
        zipped({"mimetype": "application/vnd.oasis.opendocument.text", "content.xml": content})
    )
    assert shown(document) == ["Tides", "They rise ."]
    assert "footnotes" in said(document)
