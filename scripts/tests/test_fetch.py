import hashlib
import zipfile

import pytest

import fetch


def test_a_local_archive_is_checked_and_unpacked(tmp_path, monkeypatch):
    archive = tmp_path / "bs-trees.zip"
    with zipfile.ZipFile(archive, "w") as files:
        files.writestr("424genes/7/raxmlboot.gtrgamma/RAxML_bootstrap.allbs", "(A,B,C);")
        files.writestr("424genes/7/notes.txt", "")
    with pytest.raises(ValueError, match="SHA-256"):
        fetch.fetch("song2012", archive, tmp_path / "downloads")
    assert not (tmp_path / "downloads/song2012").exists()

    pinned = fetch.DataSet(archive.as_uri(), hashlib.sha256(archive.read_bytes()).hexdigest(), "")
    monkeypatch.setitem(fetch.DATA_SETS, "song2012", pinned)
    for copy in (archive, None):
        assert fetch.fetch("song2012", copy, tmp_path / "downloads") == 1
        assert (tmp_path / "downloads/song2012/007.nwk").read_text() == "(A,B,C);"
