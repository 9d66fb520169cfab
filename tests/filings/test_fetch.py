"""Downloads, against a server on loopback that can be told to misbehave."""

import hashlib
import subprocess
import threading
import time
from email.utils import formatdate
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pandas as pd
import pytest

from bankcap import filings, inputs
from bankcap.errors import DataWarning
from bankcap.filings import call_reports, downloads, raw, transfer
from bankcap.filings import real_data as sources

BODY = b"RSSD9001^BHCK2170\n" + b"".join(b"%d^%d\n" % (n, n * n) for n in range(20_000))
SERIES = b"observation_date,X\n" + b"".join(b"%d-01-01,%d\n" % (y, y) for y in range(1950, 2020))
REAL_CHECKSUMS = downloads.CHECKSUMS


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server = self.server
        server.requests.append((self.path, self.headers.get("Range")))
        fault = server.faults.pop(0) if server.faults else None
        body = server.files.get(self.path)
        if isinstance(fault, tuple):
            self.send_response(fault[0])
            self.send_header("Retry-After", fault[1])
            return self.end_headers()
        if isinstance(fault, int) or body is None:
            return self.send_error(fault or 404)
        body = {"html": b"\n<!DOCTYPE html><p>Busy", "wrong": body.replace(b"1", b"x")}.get(
            fault, body
        )
        tag = f'"{hashlib.md5(body).hexdigest()}"'
        start = int(self.headers.get("Range", "bytes=0-")[6:-1])
        if fault == "no ranges" or self.headers.get("If-Range", tag) != tag:
            start = 0
        if start >= len(body):
            return self.send_error(416)
        self.send_response(206 if start else 200)
        self.send_header("ETag", tag)
        self.send_header("Content-Length", str(len(body) - start))
        if start:
            self.send_header("Content-Range", f"bytes {start}-{len(body) - 1}/{len(body)}")
        self.end_headers()
        self.wfile.write(body[start : start + len(body) // 3] if fault == "cut" else body[start:])

    def log_message(self, *arguments):
        pass


@pytest.fixture
def server(tmp_path, monkeypatch):
    """It has two quarters of filings, whose checksums stand in for the real ones."""
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    sha1 = hashlib.sha1(b"blob %d\0" % len(BODY) + BODY).hexdigest()
    checksums = tmp_path / "checksums.csv"
    checksums.write_text(f"quarter,git_blob_sha1\n1996Q1,{sha1}\n1996Q2,{sha1}\n")
    monkeypatch.setattr(downloads, "CHECKSUMS", checksums)
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as running:
        running.files = {"/bhcf9603.txt": BODY, "/bhcf9606.txt": BODY}
        running.files |= {f"/fredgraph.csv?id={name}": SERIES for name in downloads.FRED_SERIES}
        running.faults, running.requests, running.waits = [], [], []
        running.url = f"http://127.0.0.1:{running.server_port}"
        monkeypatch.setattr(time, "sleep", running.waits.append)
        threading.Thread(target=running.serve_forever, args=(0.01,), daemon=True).start()
        yield running
        running.shutdown()


@pytest.fixture
def fetch(server, run_cli, tmp_path):
    return lambda *words: run_cli(
        "fetch", *words, "--mirror", server.url, "--out", tmp_path / "raw"
    )


@pytest.fixture
def first(tmp_path):
    return tmp_path / "raw" / "y9c" / "bhcf9603.txt"


def test_a_second_run_downloads_nothing(fetch, server, first):
    assert [f["status"] for f in fetch("filings", "--json").json["files"]] == ["downloaded"] * 2
    assert [f["status"] for f in fetch("filings", "--json").json["files"]] == ["present"] * 2
    assert len(server.requests) == 2
    assert sorted(file.name for file in first.parent.iterdir()) == ["bhcf9603.txt", "bhcf9606.txt"]


@pytest.mark.parametrize(
    "faults",
    [["cut", "cut"], ["wrong"], ["html"], [503, 429], ["cut", "no ranges"], ["cut", "html"]],
)
def test_a_passing_fault_is_retried(fetch, server, first, faults):
    server.faults = list(faults)
    assert fetch("filings").code == 0
    assert first.read_bytes() == BODY


def test_each_wait_is_twice_the_last(fetch, server):
    server.faults = [503] * 4
    assert fetch("filings").code == 0
    assert server.waits == [1, 2, 4, 8]


@pytest.mark.parametrize(
    ("fault", "cause"),
    [("cut", "connection was cut"), ("wrong", "checksum"), ("html", "web page"), (500, "500")],
)
def test_a_lasting_fault_is_named_and_leaves_no_file(fetch, server, first, fault, cause):
    server.faults = [fault] * 2
    run = fetch("filings", "--attempts", 2)
    assert run.code == 2
    assert cause in run.err
    assert "bhcf9603.txt" in run.err
    assert not list(first.parent.glob("[!.]*"))


def test_the_next_run_resumes_a_cut_file(fetch, server, first):
    server.faults = ["cut"]
    assert fetch("filings", "--attempts", 1).code == 2
    held = first.with_name(".bhcf9603.txt.part").stat().st_size
    assert fetch("filings").code == 0
    assert held > len(BODY) // 4
    assert server.requests[1] == ("/bhcf9603.txt", f"bytes={held}-")
    assert first.read_bytes() == BODY


def test_a_part_that_is_too_long_starts_again(fetch, first):
    first.parent.mkdir(parents=True)
    first.with_name(".bhcf9603.txt.part").write_bytes(BODY * 2)
    assert fetch("filings").code == 0
    assert first.read_bytes() == BODY


def test_a_series_revised_between_runs_is_not_spliced(fetch, server, tmp_path):
    days = pd.date_range("1980", "2010").strftime("%Y-%m-%d")
    old, new = (("date,GDP\n" + "".join(f"{d},{x}\n" for d in days)).encode() for x in (1, 2))
    server.files["/fredgraph.csv?id=GDP"], server.faults = old, ["cut"]
    assert fetch("macro", "--attempts", 1).code == 2
    server.files["/fredgraph.csv?id=GDP"] = new
    assert fetch("macro").code == 0
    assert server.requests[1][1] is not None
    assert (tmp_path / "raw" / "series" / "GDP.csv").read_bytes() == new


def test_a_file_of_the_users_is_replaced_only_on_request(fetch, first):
    first.parent.mkdir(parents=True)
    first.write_text("mine")
    assert "--refresh" in fetch("filings").err
    assert first.read_text() == "mine"
    assert fetch("filings", "--refresh").code == 0
    assert first.read_bytes() == BODY


def test_a_failed_refresh_keeps_the_old_series(fetch, server, tmp_path):
    fetch("macro")
    server.files["/fredgraph.csv?id=GDP"] = b"Too many requests, sorry.\n"
    assert "not the expected table" in fetch("macro", "--refresh").err
    assert (tmp_path / "raw" / "series" / "GDP.csv").read_bytes() == SERIES


def test_a_missing_series_does_not_stop_the_others(fetch, server, tmp_path):
    del server.files["/fredgraph.csv?id=GDP"]
    run = fetch("macro")
    assert (run.code, server.waits) == (2, [])
    assert "id=GDP: the server answered 404" in run.err
    assert len(list((tmp_path / "raw" / "series").iterdir())) == len(downloads.FRED_SERIES) - 1


def test_a_series_held_in_another_format_is_not_doubled(server, tmp_path):
    (tmp_path / "series").mkdir()
    (tmp_path / "series" / "GDP.xlsx").touch()
    with pytest.warns(DataWarning, match="GDP.xlsx"):
        filings.fetch("macro", folder=tmp_path, mirror=server.url)
    assert not (tmp_path / "series" / "GDP.csv").exists()


def test_a_file_over_the_limit_is_dropped(fetch, first, monkeypatch):
    monkeypatch.setattr(transfer.limits, "FILE_BYTES", 1000)
    assert "over the limit" in fetch("filings").err
    assert not list(first.parent.iterdir())


def test_call_reports_become_one_holdings_table(fetch, server, run_cli, tmp_path):
    for n in (1, 2):
        rows = [",".join(map(str, [bank, *range(100 * n, 100 * n + 20)])) for bank in (37, 242)]
        server.files[f"/matr_{n}.csv"] = "\n".join(rows).encode()
        server.files[f"/equities_{n}.csv"] = b"37,200\n242,300\n"
    assert fetch("call-reports", "--to", "2001Q2").code == 0
    folder = tmp_path / "raw" / "call_reports"
    table = pd.read_csv(folder / "holdings.csv.gz")
    assert list(table) == ["date", "bank", "equity", *call_reports.CLASSES]
    assert table.iloc[3, [0, 1, 2, 3, -1]].tolist() == ["2001Q2", 242, 300, 200, 219]
    impacts = ("--price-impacts", folder / "price_impacts.csv")
    run = run_cli("vulnerability", folder / "holdings.csv.gz", *impacts, "--json")
    assert [quarter["filers"] for quarter in run.json["quarters"]] == [2, 2]

    server.files["/equities_2.csv"] = b"242,300\n37,200\n"
    assert "same banks" in fetch("call-reports", "--to", "2001Q2", "--refresh").err
    assert len(inputs.read_holdings(folder / "holdings.csv.gz")) == 4


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["filing"], "Did you mean 'filings'?"),
        (["filings", "--to", "2031Q1"], "no 2031Q1"),
        (["filings", "--from", "1996Q2", "--to", "1996Q1"], "is after"),
        (["filings", "--from", "soon"], "soon"),
        (["macro", "--from", "2001Q1"], "come whole"),
    ],
)
def test_a_bad_request_is_refused_before_any_download(fetch, server, words, message):
    run = fetch(*words)
    assert (run.code, server.requests) == (2, [])
    assert message in run.err


def test_the_checksum_is_gits(tmp_path):
    (file := tmp_path / "file").write_bytes(BODY)
    try:
        told = subprocess.check_output(["git", "hash-object", "--no-filters", file], text=True)
    except FileNotFoundError:
        pytest.skip("needs git")
    assert transfer.git_sha1(file) == told.strip()


def test_a_real_filing_passes_its_recorded_checksum(fetch, server, real_data, monkeypatch):
    monkeypatch.setattr(downloads, "CHECKSUMS", REAL_CHECKSUMS)
    server.files["/bhcf9003.txt"] = (real_data / "y9c" / "bhcf9003.txt").read_bytes()
    server.faults = ["cut"]
    files = fetch("filings", "--from", "1990Q1", "--to", "1990Q1", "--json").json["files"]
    assert [(file["status"], file["verified"]) for file in files] == [("downloaded", True)]


@pytest.mark.parametrize(
    ("status", "after", "wait"),
    [(429, "40", 40), (503, "7", 7), (503, "0", 1), (429, "soon", 1), (429, None, 90)],
)
def test_the_wait_is_as_long_as_the_server_asks(fetch, server, status, after, wait):
    server.faults = [(status, after or formatdate(time.time() + 90, usegmt=True))]
    assert fetch("filings").code == 0
    assert server.waits == [pytest.approx(wait, rel=0.1)]


def test_a_server_that_asks_for_an_hour_is_left_alone(fetch, server):
    server.faults = [(429, "3600")]
    run = fetch("macro")
    assert (run.code, server.waits, len(server.requests)) == (2, [], 1)
    assert "60 minutes" in run.err


def test_a_series_that_the_server_cannot_give_does_not_stop_the_others(fetch, server, tmp_path):
    server.faults = [500] * 2
    assert "id=GDP could not be downloaded" in fetch("macro", "--attempts", 2).err
    assert len(list((tmp_path / "raw" / "series").iterdir())) == len(downloads.FRED_SERIES) - 1


@pytest.mark.parametrize(
    ("held", "name"),
    [("gdp.csv", "GDP"), ("GDP.CSV", "GDP"), ("BOGZ1FL794090005Q.csv", "FBTFASQ027S")],
)
def test_a_series_held_under_another_spelling_gets_no_twin(fetch, tmp_path, held, name):
    (folder := tmp_path / "raw" / "series").mkdir(parents=True)
    (folder / held).write_text("mine")
    assert f"{name} is not downloaded" in fetch("macro", "--refresh").err
    assert (folder / held).read_text() == "mine"
    assert len(list(folder.iterdir())) == len(downloads.FRED_SERIES)


def serve_call_reports(server, quarters, place=""):
    for n in range(1, quarters + 1):
        server.files[f"{place}/matr_{n}.csv"] = ",".join(map(str, [37, *range(n, n + 20)])).encode()
        server.files[f"{place}/equities_{n}.csv"] = b"37,20\n"


def test_call_reports_are_parsed_once_and_joined_only_if_they_change(fetch, server, monkeypatch):
    serve_call_reports(server, 3)
    read, parsed = call_reports.read_part, []
    monkeypatch.setattr(call_reports, "read_part", lambda *a: parsed.append(a) or read(*a))

    def status(last):
        return fetch("call-reports", "--to", last, "--json").json["files"][-1]["status"]

    assert (status("2001Q2"), len(parsed)) == ("built", 4)
    assert (status("2001Q2"), len(parsed)) == ("present", 4)
    assert (status("2001Q3"), len(parsed)) == ("built", 10)


@pytest.fixture
def every_source(server, tmp_path, monkeypatch):
    """The server has a small made-up file for each source of `make data`, with its checksum."""
    monkeypatch.delenv("BANKCAP_REAL_DATA", raising=False)

    def serve(name, body):
        server.files[f"/{name}"] = body
        return hashlib.sha1(b"blob %d\0" % len(body) + body).hexdigest()

    pinned = pd.read_csv(sources.PINNED)
    pinned["git_blob_sha1"] = [serve(name, SERIES) for name in pinned["file"]]
    pinned.to_csv(tmp_path / "pinned.csv", index=False)
    monkeypatch.setattr(sources, "PINNED", tmp_path / "pinned.csv")
    for name in ("FBTFASQ027S", "GDP", "GDPC1"):
        serve(f"macro/fredgraph.csv?id={name}", SERIES)
    serve_call_reports(server, len(call_reports.QUARTERS), "/call_reports_whole/source")
    lines = ["quarter,git_blob_sha1"]
    places = {"y9c_recent": raw.RECENT_QUARTERS, "y9c_ten_banks/source": raw.TEN_BANKS_QUARTERS}
    for place, quarters in places.items():
        for quarter in quarters:
            rows = (
                f"{bank}^{quarter.strftime('%Y%m%d')}^900^80^80^700^700" for bank in (7, 1039502)
            )
            header = "RSSD9001^RSSD9999^BHCK2170^BHCK8274^BHCA8274^BHCKA223^BHCAA223"
            body = "\n".join([header, *rows, ""]).encode()
            lines.append(f"{quarter},{serve(quarter.strftime(f'{place}/bhcf%y%m.txt'), body)}")
    downloads.CHECKSUMS.write_text("\n".join(lines))
    return tmp_path / "raw"


def absent(folder):
    return [name for name in sources.file_names() if not (folder / name).exists()]


@pytest.mark.filterwarnings("ignore::bankcap.errors.DataWarning")
def test_make_data_downloads_every_source_once(fetch, server, every_source):
    run = fetch("real-data")
    assert (run.code, absent(every_source)) == (0, [raw.EBA])
    assert "prepared by hand" in run.err
    assert "holdings.csv.gz does not have the recorded checksum" in run.err
    ten = filings.read_panel(every_source / raw.TEN_BANKS).banks
    assert (len(ten), set(ten["bank"]), set(ten["risk_weighted_assets"])) == (
        60,
        {"1039502"},
        {700},
    )
    asked = len(server.requests)
    assert (fetch("real-data").code, len(server.requests)) == (0, asked)


def test_make_data_gets_the_rest_when_some_files_are_wrong_or_gone(fetch, server, every_source):
    server.files["/macro/CPROFIT.csv"] = SERIES + b"2020-01-01,1\n"
    del server.files["/macro/fredgraph.csv?id=GDP"]
    run = fetch("real-data")
    assert (run.code, absent(every_source)) == (2, ["macro/CPROFIT.csv", raw.GDP, raw.EBA])
    assert "its checksum is" in run.err and "id=GDP: the server answered 404" in run.err


def test_make_data_copies_from_a_folder_and_replaces_nothing(fetch, server, tmp_path, monkeypatch):
    (copies := tmp_path / "copies" / "macro").mkdir(parents=True)
    monkeypatch.setenv("BANKCAP_REAL_DATA", str(copies.parent))
    for name in ("z1_FL794090005_1995_2026", "GDP", "CPROFIT"):
        (copies / f"{name}.csv").write_bytes(SERIES)
    (mine := tmp_path / "raw" / raw.GDP).parent.mkdir(parents=True)
    mine.write_text("mine")
    run = fetch("real-data")
    assert (run.code, server.requests, mine.read_text()) == (2, [], "mine")
    assert (tmp_path / "raw" / raw.SECTOR).read_bytes() == SERIES
    for said in ("has no macro/GDPC1.csv", "--refresh", "CPROFIT.csv does not have the recorded"):
        assert said in run.err
    fetch("real-data", "--refresh")
    assert mine.read_bytes() == SERIES


def test_the_real_files_have_the_recorded_checksums(fetch, real_data):
    files = fetch("real-data", "--json").json["files"]
    assert sum(file["verified"] for file in files) == len(pd.read_csv(sources.PINNED)) + 1


def test_make_data_and_the_users_call_reports_leave_each_other_alone(fetch, server, every_source):
    (mine := every_source / "call_reports" / "holdings.csv.gz").parent.mkdir(parents=True)
    mine.write_text("mine")
    assert (fetch("real-data").code, mine.read_text()) == (0, "mine")
    whole = (every_source / raw.CALL_REPORTS).read_bytes()
    serve_call_reports(server, 1)
    assert fetch("call-reports", "--to", "2001Q1").code == 0
    assert (every_source / raw.CALL_REPORTS).read_bytes() == whole


def test_make_data_does_not_guess_among_copies(fetch, tmp_path, monkeypatch):
    monkeypatch.setenv("BANKCAP_REAL_DATA", str(tmp_path))
    for name in ("y9c_ten_banks/banks", "y9c_ten_banks/notes", "macro/BOGZ1FL794090005A"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / f"{name}.csv").write_bytes(SERIES)
    assert "banks.csv and notes.csv" in fetch("real-data").err
    assert absent(tmp_path / "raw") == sources.file_names()
