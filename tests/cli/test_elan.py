"""The commands give an ELAN file back as one."""

from tests.corpora import write
from tests.formats.elan.files import analysed, conversation
from tests.formats.elan.schema import assert_valid, by_pympi, pairs_by_pympi


def test_a_transcription_is_tagged_and_lemmatised_in_place(run, tmp_path):
    write(tmp_path / "known.eaf", analysed().text())
    write(tmp_path / "new.eaf", conversation("B: kai nu", words=None).text())
    run("tag new.eaf --train known.eaf --layers pos,lemma -o tagged.eaf")
    written = (tmp_path / "tagged.eaf").read_bytes()
    assert_valid(written)
    file = by_pympi(written, tmp_path)
    assert pairs_by_pympi(file, "pos@B")[0] == ("kai", "N")
    assert pairs_by_pympi(file, "lemma@B")[0] == ("kai", "ka")


def test_an_untouched_project_gives_its_file_back_byte_for_byte(run, tmp_path):
    source = write(tmp_path / "talk.eaf", analysed().text())
    run("import talk.hmmdesk talk.eaf --layers pos,lemma,morph")
    run("export talk.hmmdesk -o again.eaf")
    assert (tmp_path / "again.eaf").read_bytes() == source.read_bytes()
