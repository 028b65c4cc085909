"""What became of each file in a folder that is synced."""

from dataclasses import asdict, dataclass
from pathlib import PurePath

from shipmon.workspace import catalog
from shipmon.workspace.access import changing
from shipmon.workspace.store import WorkspaceStore


@dataclass(frozen=True)
class SyncedFile:
    """`status` is `imported`, `waiting` (for an answer), `failed` or `dismissed`.

    `context` is a digest of what was known of the fleet when the file was tried. The `stored_` values are those of the
    last content that was imported from this path.
    """

    path: str
    size: int
    modified_ns: int
    sha256: str
    status: str
    message: str = ""
    context: str = ""
    vessel_id: int | None = None
    stored_size: int = 0
    stored_sha256: str = ""

    @property
    def short_path(self) -> str:
        return "/".join(PurePath(self.path).parts[-2:])

    @property
    def needs_someone(self) -> bool:
        return self.status in ("waiting", "failed")


def synced_files(workspace: WorkspaceStore, *, unsettled: bool = False) -> dict[str, SyncedFile]:
    """By path: all the files, or only those that wait or have failed."""
    query = "SELECT * FROM synced_files WHERE NOT ? OR status IN ('waiting', 'failed') ORDER BY path"
    with catalog.transaction(workspace.catalog_path) as db:
        return {row["path"]: SyncedFile(**row) for row in db.execute(query, (unsettled,))}


def note(workspace: WorkspaceStore, file: SyncedFile) -> None:
    values = asdict(file)
    with changing(workspace.catalog_path, workspace.user) as change:
        columns, marks = ", ".join(values), ", ".join(f":{key}" for key in values)
        change.db.execute(f"INSERT OR REPLACE INTO synced_files ({columns}) VALUES ({marks})", values)
        if file.status == "dismissed":
            change.record(f"Dismissed the waiting file {file.short_path}")
