"""The files that a command writes: which names it takes, and which files it leaves alone."""

import os

from tests.support.command import run
from tests.support.services import EXAMPLES

SELECT = ("select", EXAMPLES / "fv-001.yaml", "--catalog", EXAMPLES / "book-catalog.csv", "-o")


def test_a_read_only_file_is_not_replaced(capsys, monkeypatch, tmp_path):
    signed = tmp_path / "signed.csv"
    signed.write_text("earlier")
    signed.chmod(0o444)
    if os.access(signed, os.W_OK):  # the superuser may write anything
        usual = os.access
        monkeypatch.setattr(os, "access", lambda path, mode: (path, mode) != (signed, os.W_OK) and usual(path, mode))
    ran = run(capsys, *SELECT, signed)
    assert (ran.status, signed.read_text()) == (2, "earlier")
    assert "signed.csv: This file is read-only" in ran.err


def test_a_long_name_in_wide_letters(capsys, tmp_path):
    file = tmp_path / f"{'弁' * 82}.csv"
    assert run(capsys, *SELECT, file).status == 0
    assert "FV-001" in file.read_text(encoding="utf-8-sig")
