"""Runs the driver as a user would, against real Dask processes that listen on loopback only."""

import json
import os
import shlex
import signal
import subprocess
import sys
import threading
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pyarrow.dataset
import pytest
from distributed import Client

HERE = Path(__file__).parent
VOTPIPE = shlex.join(["node", str(HERE / "../../packages/cli/bin/votpipe.js")])
DRIVER = [sys.executable, str(HERE / "votpipe_dask.py"), "--votpipe", VOTPIPE]
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
ROWS = 500
PATIENCE_SECONDS = 120


def votable(tile: int, datatype: str = "long") -> bytes:
    rows = "".join(f"<TR><TD>{tile * ROWS + row}</TD></TR>" for row in range(ROWS))
    return (
        f'<VOTABLE><RESOURCE><TABLE><FIELD name="id" datatype="{datatype}"/>'
        f"<DATA><TABLEDATA>{rows}</TABLEDATA></DATA></TABLE></RESOURCE></VOTABLE>"
    ).encode()


def ids(folder: Path) -> list[int]:
    return sorted(pyarrow.dataset.dataset(folder).to_table()["id"].to_pylist())


def drive(folder: Path, *arguments: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        [*DRIVER, "--out-dir", "out", *arguments],
        cwd=folder,
        capture_output=True,
        text=True,
        timeout=PATIENCE_SECONDS,
        check=False,
    )


def wait_until(condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.05)


class Archive(ThreadingHTTPServer):
    """Serves /N.vot. From its fourth request on, it stops halfway until it is told to go on."""

    def __init__(self) -> None:
        super().__init__(("127.0.0.1", 0), Tile)
        self.requests: list[str] = []
        self.held: list[str] = []
        self.go_on = threading.Event()


class Tile(BaseHTTPRequestHandler):
    server: Archive

    def do_GET(self) -> None:
        self.server.requests.append(self.path)
        hold = len(self.server.requests) > 3
        body = votable(int(Path(self.path).stem))
        self.send_response(200)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        with suppress(ConnectionError):
            self.wfile.write(body[: len(body) // 2])
            if hold:
                self.server.held.append(self.path)
                self.server.go_on.wait(PATIENCE_SECONDS)
            self.wfile.write(body[len(body) // 2 :])


@pytest.fixture
def archive() -> Iterator[Archive]:
    with Archive() as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.go_on.set()
        server.shutdown()


Start = Callable[..., subprocess.Popen[str]]


@pytest.fixture
def start(tmp_path: Path) -> Iterator[Start]:
    """Starts a process in a group of its own, so that killing it is like losing its machine."""
    processes: list[subprocess.Popen[str]] = []

    def start_one(*command: str) -> subprocess.Popen[str]:
        process = subprocess.Popen(
            command, cwd=tmp_path, stdout=subprocess.PIPE, text=True, start_new_session=True
        )
        processes.append(process)
        return process

    yield start_one
    for process in processes:
        if process.poll() is None:
            os.killpg(process.pid, signal.SIGKILL)
            process.communicate()


def test_every_row_arrives_once_when_a_worker_is_killed(
    tmp_path: Path, archive: Archive, start: Start
) -> None:
    dask = [sys.executable, "-m", "dask"]
    contact = tmp_path / "scheduler.json"
    start(*dask, "scheduler", *LOOPBACK, "--port", "0", "--scheduler-file", str(contact))
    wait_until(lambda: contact.exists() and contact.read_text().strip().endswith("}"))
    address = json.loads(contact.read_text())["address"]
    worker = [*dask, "worker", address, *LOOPBACK, "--no-nanny", "--nthreads", "1"]
    doomed = start(*worker)
    start(*worker)
    with Client(address) as client:
        client.wait_for_workers(2, timeout=PATIENCE_SECONDS)

    urls = [f"http://127.0.0.1:{archive.server_port}/{tile}.vot" for tile in range(12)]
    driver = start(*DRIVER, *urls, "--out-dir", "out", "--scheduler", address, "--json")
    # Each worker has one thread, so both are now in the middle of a file.
    wait_until(lambda: len(archive.held) == 2)
    interrupted = list(archive.held)
    os.killpg(doomed.pid, signal.SIGKILL)
    archive.go_on.set()
    lines, _ = driver.communicate(timeout=PATIENCE_SECONDS)

    assert driver.returncode == 0
    assert sorted(Counter(archive.requests)[path] for path in interrupted) == [1, 2]
    assert ids(tmp_path / "out") == list(range(12 * ROWS))
    reports = [json.loads(line) for line in lines.splitlines()]
    assert sorted(report["input"] for report in reports) == sorted(urls)
    assert {(report["rows"], report["error"]) for report in reports} == {(ROWS, None)}


def test_a_local_cluster_goes_on_past_a_bad_input_and_resumes(tmp_path: Path) -> None:
    (tmp_path / "a.vot").write_bytes(votable(0))
    (tmp_path / "b.vot").write_bytes(votable(1)[:-100])
    (tmp_path / "c.vot").write_bytes(votable(2))
    (tmp_path / "list").write_text("b.vot\n\nc.vot\n")
    arguments = ["a.vot", "--files-from", "list", "--skip-existing", "--json"]
    evens = ["--", "--where", "id % 2 == 0"]

    first = drive(tmp_path, *arguments, *evens)
    assert first.returncode == 1
    assert "b.vot" in first.stderr
    assert "cut short" in first.stderr
    assert ids(tmp_path / "out") == [*range(0, ROWS, 2), *range(2 * ROWS, 3 * ROWS, 2)]

    (tmp_path / "b.vot").write_bytes(votable(1))
    second = drive(tmp_path, *arguments, *evens)
    assert (second.returncode, second.stderr) == (0, "")
    assert sum(json.loads(line)["skipped"] for line in second.stdout.splitlines()) == 2
    assert ids(tmp_path / "out") == list(range(0, 3 * ROWS, 2))


def test_differing_schemas_draw_a_warning(tmp_path: Path) -> None:
    (tmp_path / "a.vot").write_bytes(votable(0))
    (tmp_path / "b.vot").write_bytes(votable(1, "double"))
    done = drive(tmp_path, "a.vot", "b.vot")
    assert done.returncode == 0
    assert done.stderr.startswith(f"warning: {tmp_path}/b.vot: its schema differs")


def test_clashing_names_are_refused_before_any_work(tmp_path: Path) -> None:
    for name in ("a.vot", "a.xml", "b.vot"):
        (tmp_path / name).write_bytes(votable(0))
    done = drive(tmp_path, "b.vot", "a.vot", "a.xml")
    assert done.returncode == 2
    assert "same output name" in done.stderr
    assert not (tmp_path / "out").exists()


def test_a_run_that_keeps_dying_is_reported_without_its_password(tmp_path: Path) -> None:
    script = 'case "$*" in *--json*) echo >> tries; kill -9 $$;; esac'
    dying = shlex.join(["sh", "-c", script, "sh"])
    done = drive(
        tmp_path, "http://me:hunter2@127.0.0.1/a.vot", "--votpipe", dying, "--retries", "2"
    )
    assert done.returncode == 1
    assert (tmp_path / "tries").read_text() == "\n" * 3
    assert "error: http://127.0.0.1/a.vot: the task was lost" in done.stderr
    assert "hunter2" not in done.stderr
