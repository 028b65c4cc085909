"""How much the importer takes. Five years at one record in 15 seconds is 10.5 million rows, and 1 to 3 GB of text."""

from shipmon.errors import ShipmonError

MB, GB = 2**20, 2**30

FILE_BYTES = 16 * GB
UNPACKED_BYTES = 16 * GB
PACKING_RATIO = 200
"""A guard against archive bombs: real logs compress 5 to 40 times. It applies beyond `SMALL_BYTES` unpacked."""
SMALL_BYTES = 64 * MB
HELD_BYTES = 1 * GB
"""A workbook's content, or any binary file inside an archive: these are held in memory."""
ARCHIVE_MEMBERS = 5_000
COLUMNS = 5_000
LINE_CHARS = 1 * MB
ROWS = 50_000_000
VALUES = 1_000_000_000
"""In the columns that are read from a Parquet file, whose size says little about them."""
SHEET_CELLS = 20_000_000


def require(amount: float, limit: int, what: str) -> None:
    if amount > limit:
        raise ShipmonError(f"It has more than {limit:,} {what}, which is the limit. Export less at a time.")


def require_size(size: int, limit: int, verb: str) -> None:
    if size > limit:
        raise ShipmonError(f"It {verb} more than {limit / GB:g} GB, which is the limit. Split it into several files.")


def require_unpacked(size: int, packed_size: int, limit: int) -> None:
    require_size(size, limit, "unpacks to")
    if size > max(SMALL_BYTES, PACKING_RATIO * packed_size):
        raise ShipmonError(
            f"It unpacks to more than {PACKING_RATIO} times its size, which is the limit. "
            "If it really is a log, unpack it and import what comes out."
        )
