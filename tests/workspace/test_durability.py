"""Whatever stops a change, the workspace opens and each import is whole or absent."""

import errno
import itertools
import os
import shutil
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pandas as pd
import pytest

from shipmon.errors import ShipmonError
from shipmon.export import csv_text
from shipmon.vessel import Vessel
from shipmon.workspace import catalog, records
from shipmon.workspace.store import WorkspaceStore
from tests.support.records import log, new_import

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and limits")
ROOT = Path(__file__).parents[2]

# Forks once for each line of the storage code that the change runs, and kills the fork on that line.
KILL_AT_EVERY_LINE = """
import itertools, os, shutil, signal, sys
from shipmon.workspace.store import WorkspaceStore
from tests.support.records import log, new_import

source, target, action = sys.argv[1:]
files = [new_import(log("2024-04-01", seed=1)), new_import(log("2024-05-01", seed=2))]
seen = set()

def change(path, last):
    def trace(frame, event, arg):
        if not frame.f_code.co_filename.endswith(("files.py", "imports.py", "catalog.py", "store.py")):
            return None
        seen.add((frame.f_code.co_filename, frame.f_lineno, frame.f_back.f_lineno))
        if len(seen) > last:
            os.kill(os.getpid(), signal.SIGKILL)
        return trace

    workspace = WorkspaceStore(path)
    sys.settrace(trace)
    workspace.add_imports("Aster", files) if action == "import" else workspace.remove_import("Aster", 1)

for last in itertools.count():
    path = shutil.copytree(source, f"{target}/{last}")
    if not (child := os.fork()):
        change(path, last)
        os._exit(0)
    if (status := os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])) != -signal.SIGKILL:
        sys.exit(status)
"""


@pytest.fixture
def ws(workspace):
    workspace.add_vessel(Vessel(name="Aster"))
    workspace.add_imports("Aster", [new_import(log())])
    return workspace


@posix
@pytest.mark.parametrize(("action", "rows_after"), [("import", 18), ("undo", 0)])
def test_killed_on_any_line(ws, tmp_path, action, rows_after):
    copies = tmp_path / "copies"
    subprocess.run([sys.executable, "-c", KILL_AT_EVERY_LINE, ws.path, copies, action], cwd=ROOT, check=True)
    counts = [len(WorkspaceStore(copy).ship("Aster").records()) for copy in copies.iterdir()]
    assert len(counts) > 25
    assert set(counts) == {6, rows_after}
    for copy in sorted(copies.iterdir())[::10]:
        assert WorkspaceStore(copy).add_imports("Aster", [new_import(log("2025-01-01"))])[0].is_new


@posix
def test_writes_that_run_out_of_space_store_nothing(ws):
    import resource

    big, before = new_import(log("2024-06-01", rows=4000)), resource.getrlimit(resource.RLIMIT_FSIZE)
    handler = signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    for failures, limit in enumerate(itertools.count(0, 12_000)):  # noqa: B007
        resource.setrlimit(resource.RLIMIT_FSIZE, (limit, before[1]))
        try:
            ws.add_imports("Aster", [big])
            break
        except ShipmonError as error:
            message = str(error)
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, before)
        assert "Nothing was changed" in message
        assert len(WorkspaceStore().ship("Aster").records()) == 6
        assert len(list(ws.import_store.root.iterdir())) == 1
    signal.signal(signal.SIGXFSZ, handler)
    assert failures > 5
    assert len(ws.ship("Aster").records()) == 4006


def test_a_full_disk_on_the_second_file_stores_neither(ws, monkeypatch):
    write, calls = records.write, itertools.count()

    def fill_up(frame, path):
        if next(calls):
            raise OSError(errno.ENOSPC, "No space left on device")
        write(frame, path)

    monkeypatch.setattr(records, "write", fill_up)
    with pytest.raises(ShipmonError, match="No space left"):
        ws.add_imports("Aster", [new_import(log("2024-04-01")), new_import(log("2024-05-01"))])
    assert len(ws.ship("Aster").imports) == len(list(ws.import_store.root.iterdir())) == 1


def test_two_importers_a_reader_and_a_backup_at_once(ws, tmp_path, cli):
    script = (
        "import sys; from shipmon.workspace.store import WorkspaceStore; from tests.support.records import *\n"
        "for day in range(1, 16): WorkspaceStore().add_imports('Aster', [new_import(log(f'{sys.argv[1]}-01-{day}'))])"
    )
    writers = [subprocess.Popen([sys.executable, "-c", script, year], cwd=ROOT) for year in ("2021", "2022")]
    backups = {}
    while any(writer.poll() is None for writer in writers):
        ship = ws.ship("Aster")
        assert len(ship.records()) == 6 * len(ship.imports)
        if (path := tmp_path / f"{len(ship.imports) // 5}.zip") not in backups:
            backups[path] = cli("backup", path, "--json").json()["imports"]
    assert [writer.returncode for writer in writers] == [0, 0]
    assert len(ws.ship("Aster").records()) == 6 * 31
    for path, imports in backups.items():
        assert cli("restore", path, "--workspace", path.with_suffix("")).code == 0
        assert len(WorkspaceStore(path.with_suffix("")).ship("Aster").records()) == 6 * imports


@pytest.mark.parametrize("damage", [lambda old: b"", lambda old: old[:-3], lambda old: old.replace(b"41", b"42")])
def test_a_damaged_cache_is_rebuilt(ws, damage):
    ws.ship("Aster").cached("answer", lambda: 41)
    (entry,) = (path for path in (ws.path / "cache").rglob("*") if path.is_file())
    entry.write_bytes(damage(entry.read_bytes()))
    assert ws.ship("Aster").cached("answer", lambda: 7) == 7
    assert ws.ship("Aster").peek("answer") == 7


@pytest.mark.parametrize("damage", [Path.unlink, lambda path: path.write_bytes(path.read_bytes()[:200])])
def test_a_damaged_record_file_is_named_and_rebuilt_from_the_original(workspace, cli, tmp_path, damage):
    workspace.add_vessel(Vessel(name="Aster"))
    source = tmp_path / "march.csv"
    source.write_text(csv_text(log().rename(columns={"power_kw": "P7"})))
    assert cli("import", "Aster", source, "--map", "P7=power_kw").code == 0
    damage(next(workspace.path.rglob("records.parquet")))
    ran = cli("records", "Aster")
    assert ran.csv()["power_kw"].tolist() == log()["power_kw"].tolist()
    assert "march.csv" in ran.err
    assert "rebuilt from the original" in ran.err
    assert "rebuilt" not in cli("records", "Aster").err


def test_with_its_original_damaged_too_the_import_is_named_and_can_be_undone(ws):
    for path in ws.import_store.root.glob("*/*"):
        path.write_bytes(b"x")
    with pytest.raises(ShipmonError, match=r"import 1 \(log.csv\) is damaged"):
        ws.ship("Aster").records()
    ws.remove_import("Aster", 1)
    assert ws.ship("Aster").records().empty


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_a_newer_format_is_refused_untouched(ws, cli):
    with closing(sqlite3.connect(ws.catalog_path)) as db:
        db.execute(f"PRAGMA user_version = {len(catalog.MIGRATIONS) + 1}")
    before = contents(ws.path)
    ran = cli("demo")
    assert (ran.code, "Upgrade shipmon" in ran.err) == (2, True)
    with pytest.raises(ShipmonError, match="Upgrade shipmon"):
        ws.add_vessel(Vessel(name="Opened before the upgrade"))
    assert contents(ws.path) == before


def test_a_migration_happens_whole_or_not_at_all(ws, monkeypatch):
    step = ["ALTER TABLE vessels ADD COLUMN flag TEXT"]
    monkeypatch.setattr(catalog, "MIGRATIONS", [*catalog.MIGRATIONS, [*step, "NOT SQL"]])
    with pytest.raises(ShipmonError):
        WorkspaceStore()
    catalog.MIGRATIONS[-1] = step
    pd.testing.assert_frame_equal(WorkspaceStore().ship("Aster").records(), log())


@pytest.mark.parametrize(("content", "cause"), [(b"", "no catalog"), (b"not a database" * 99, "damaged")])
def test_a_lost_catalog_is_named_and_the_imports_stay(ws, cli, content, cause):
    ws.catalog_path.write_bytes(content)
    before = contents(ws.path)
    ran = cli("vessel", "list")
    assert (ran.code, cause in ran.err, contents(ws.path)) == (2, True, before)


def test_restore_refuses_a_workspace_in_use_and_a_broken_backup(ws, cli, tmp_path):
    backup, new = tmp_path / "backup.zip", tmp_path / "new"
    cli("backup", backup)
    assert "already holds vessels" in cli("restore", backup).err
    whole = backup.read_bytes()
    for broken in (whole[:-100], whole.replace(b"PAR1", b"PAR2")):
        backup.write_bytes(broken)
        assert "not a whole shipmon backup" in cli("restore", backup, "--workspace", new).err
        assert list(contents(new)) == [new / "catalog.sqlite"]
        shutil.rmtree(new)
