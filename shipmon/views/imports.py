"""What `shipmon import` gives scripts."""

from typing import Any

from shipmon.services.importing import ImportOutcome


def import_payload(files: list[ImportOutcome]) -> dict[str, Any]:
    """An assumption is a warning too: a script that reads only the warnings must not miss a guessed unit."""

    def texts(*keys: str) -> list[str]:
        prefixes = [f"{file.file_name}: " if len(files) > 1 else "" for file in files]
        return [p + text for p, file in zip(prefixes, files, strict=True) for key in keys for text in file.report[key]]

    repeats = [
        f"{file.file_name} has been imported before: nothing changed." for file in files if file.status == "repeat"
    ]
    return {
        "rows_read": sum(file.report["rows_read"] for file in files),
        "rows_stored": sum(file.report["rows_stored"] for file in files if file.status != "repeat"),
        "rows_set_aside": sum(file.report["rows_set_aside"] for file in files),
        "columns": {column: field for file in files for column, field in file.report["columns"].items()},
        "units": {column: unit for file in files for column, unit in file.report["units"].items()},
        "warnings": repeats + texts("warnings", "assumptions"),
        "assumptions": texts("assumptions"),
        "files": [
            {
                "file": file.file_name,
                "status": file.status,
                "id": file.import_id,
                "start": file.first_time,
                "end": file.last_time,
                "set_aside": file.report["set_aside"],
            }
            for file in files
        ],
    }
