"""Tables and filings come out of archives by one reader."""

import gzip
import io
import zipfile

import pytest

from bankcap import filings, inputs

FILING = b"RSSD9001^RSSD9999^BHCK2170\n7^20081231^500\n"
TABLE = b"bank,equity,loans\n7,1,500\n"


def zipped(name, content):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        archive.writestr(name, content)
        archive.writestr("~$lock", "x")
    return buffer.getvalue()


@pytest.mark.parametrize(
    "pack",
    [
        lambda content: zipped("inner.zip", zipped("~file.txt", content)),
        lambda content: zipped("no_suffix", gzip.compress(content)),
        lambda content: gzip.compress(zipped("file.txt", content)),
    ],
)
def test_both_readers_open_nested_archives_in_the_home_folder(pack, tmp_path, monkeypatch):
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(tmp_path))
    (tmp_path / "filing").write_bytes(pack(FILING))
    (tmp_path / "table").write_bytes(pack(TABLE))
    assert filings.is_filing("~/filing")
    assert filings.read_filings("~/filing", "BHCK2170")["BHCK2170"].tolist() == [500]
    assert inputs.read_holdings("~/table")["loans"].tolist() == [500]
