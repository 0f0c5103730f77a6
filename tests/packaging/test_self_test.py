import os
import subprocess
import sys
from dataclasses import replace

import pytest

from hmmdesk.formats import FORMATS
from hmmdesk.self_test import formats, parts
from hmmdesk.self_test.verdict import Failed


def self_test_after(damage, tmp_path):
    """`.ci/run` runs the whole self-test. These runs are cut short by the damage."""
    code = (
        f"import sys\n{damage}\nfrom hmmdesk.__main__ import main\nsys.exit(main(['--self-test']))"
    )
    home = {"HMMDESK_HOME": str(tmp_path)}
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, env=os.environ | home)
    assert not any(tmp_path.iterdir())
    return done.returncode, done.stdout.decode(errors="replace").splitlines()[-1]


def test_a_missing_module_fails_it_by_name(tmp_path):
    status, verdict = self_test_after("sys.modules['regex'] = None", tmp_path)
    assert status == 1
    assert "FAILED" in verdict and "regex" in verdict


def test_a_format_without_a_sample_fails_it(monkeypatch, tmp_path):
    monkeypatch.setitem(FORMATS, "praat", replace(FORMATS["text"], name="praat", sample=None))
    with pytest.raises(Failed, match="no file in the format praat"):
        list(formats.steps(tmp_path))


def test_a_writer_that_changes_nothing_fails_it(monkeypatch, tmp_path):
    idle = replace(FORMATS["tei"], patch=lambda part, _: part.document.source.data)
    monkeypatch.setitem(FORMATS, "tei", idle)
    with pytest.raises(Failed, match="tei: changed tags came back"):
        list(formats.steps(tmp_path))


def test_a_frozen_program_must_bring_its_own_font(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    monkeypatch.setattr(parts, "files", lambda _: tmp_path)
    monkeypatch.setattr(parts, "charis", lambda: "Charis SIL")
    with pytest.raises(Failed, match="Charis is missing"):
        parts.font()
