import gzip
import io
import zipfile

import pytest

from tools import common, downloads
from tools.common import BuildError, sha256
from tools.server import Handler, serving

CONTENT = b"a wheel" * 1000
HASHES = {"demo.whl": sha256(CONTENT)}


@pytest.fixture
def source(tmp_path):
    (tmp_path / "source").mkdir()
    (tmp_path / "source" / "demo.whl").write_bytes(CONTENT)
    return tmp_path / "source"


def test_a_download_that_is_cut_off_is_fetched_again(source, tmp_path):
    requests = []

    class CutsOffOnce(Handler):
        def copyfile(self, file, connection):
            requests.append(self.path)
            connection.write(file.read(100 if len(requests) == 1 else -1))

    with serving(source, handler=CutsOffOnce) as url:
        downloads.fetch_wheels(HASHES, url, tmp_path)
        downloads.fetch_wheels(HASHES, url, tmp_path)
    assert requests == ["/demo.whl"] * 2
    assert (tmp_path / "demo.whl").read_bytes() == CONTENT


def test_a_damaged_cached_file_is_replaced(source, tmp_path):
    (tmp_path / "demo.whl").write_bytes(CONTENT[:-1])
    downloads.fetch_wheels(HASHES, str(source), tmp_path)
    assert (tmp_path / "demo.whl").read_bytes() == CONTENT


def test_a_file_with_another_hash_is_never_kept(source, tmp_path):
    (source / "demo.whl").write_bytes(b"something else")
    with pytest.raises(BuildError, match="SHA-256"):
        downloads.fetch_wheels(HASHES, str(source), tmp_path)
    assert not (tmp_path / "demo.whl").exists()


def test_a_blocked_url_falls_back_to_the_package_index(source, tmp_path, monkeypatch):
    carrier = io.BytesIO()
    with zipfile.ZipFile(carrier, "w") as archive:
        archive.writestr("open_webui/frontend/pyodide/demo.whl", CONTENT)
    (tmp_path / "carrier.zip").write_bytes(carrier.getvalue())
    monkeypatch.setattr(downloads, "_CARRIER_SHA256", sha256(carrier.getvalue()))
    with serving(source) as url:
        downloads.fetch_wheels(HASHES, url + "blocked/", tmp_path)
    assert (tmp_path / "demo.whl").read_bytes() == CONTENT


def test_a_step_runs_again_only_when_its_key_changes_or_its_files_are_damaged(tmp_path, monkeypatch):
    monkeypatch.setattr(common, "CACHE", tmp_path)
    runs = []

    def make():
        runs.append(1)
        return {"a/b.txt": b"made"}

    for key in ("one", "one", "two"):
        assert common.cached("step", key, make) == {"a/b.txt": b"made"}
    assert len(runs) == 2
    next(tmp_path.rglob("b.txt")).write_bytes(b"mad")
    assert common.cached("step", "two", make) == {"a/b.txt": b"made"}


def test_a_reply_that_the_host_compressed_is_unpacked(source, tmp_path):
    class Compresses(Handler):
        def do_GET(self):
            self.send_response(200)
            self.send_header("Content-Encoding", "gzip")
            self.end_headers()
            self.wfile.write(gzip.compress(CONTENT))

    with serving(source, handler=Compresses) as url:
        downloads.fetch_wheels(HASHES, url, tmp_path)
    assert (tmp_path / "demo.whl").read_bytes() == CONTENT
