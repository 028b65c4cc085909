"""What the user can tell the importer, and the questions that ask for it."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field, fields
from typing import Any

from shipmon.errors import ShipmonError
from shipmon.fuels import FUEL_ALIASES, FUELS
from shipmon.ingest.notes import ColumnReport

IGNORE = "ignore"
DATE_ORDERS = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
DECIMAL_MARKS = {"point": "1,234.5", "comma": "1.234,5"}


@dataclass(frozen=True)
class ImportOptions:
    """Choices that override what the importer would work out.

    `columns` maps a column to FIELD[:UNIT] or `ignore`. `fuels` gives the type of a bunker note or of an unknown fuel
    name; the name `*` stands for all that are not listed.
    """

    columns: dict[str, str] = field(default_factory=dict)
    date_order: str | None = None
    decimal: str | None = None
    timezone: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    ship: str | None = None
    partial: bool = False
    fuels: dict[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for value, choices in ((self.date_order, DATE_ORDERS), (self.decimal, DECIMAL_MARKS)):
            if value is not None and value not in choices:
                raise ShipmonError(f"'{value}' is not one of {', '.join(choices)}.")
        for fuel in self.fuels.values():
            if fuel.lower() not in FUELS | FUEL_ALIASES:
                raise ShipmonError(f"'{fuel}' is not a type of fuel. Use one of: {', '.join(FUELS)}.")

    def to_dict(self) -> dict[str, Any]:
        return {key: value for key, value in asdict(self).items() if value}

    @classmethod
    def from_dict(cls, values: Mapping[str, Any]) -> "ImportOptions":
        return cls(**{spec.name: values[spec.name] for spec in fields(cls) if spec.name in values})


class Question(ShipmonError):
    """The file can be read once `option` is given. `choices` maps each answer to its label; `column` is its subject."""

    def __init__(self, cause: str, option: str, choices: Mapping[str, str] | None = None, column: str = "") -> None:
        super().__init__(cause)
        self.option, self.choices, self.column = option, dict(choices or {}), column
        self.file_name = ""
        self.example = "COLUMN=FIELD[:UNIT]"
        self.alternative = ""
        self.columns: list[ColumnReport] = []

    @property
    def cause(self) -> str:
        return str(self.args[0])

    def __str__(self) -> str:
        answers = [self._flag(value, label) for value, label in list(self.choices.items())[:8]]
        way_on = f"Add {' or '.join(answers)}." if answers else f"Name the column with --map '{self.example}'."
        return f"{self.file_name}{': ' if self.file_name else ''}{self.cause} {way_on} {self.alternative}".rstrip()

    def _flag(self, value: str, label: str) -> str:
        if self.option == "columns":
            return f"--map '{self.column}={value}'"
        flag = f"--{self.option.replace('_', '-')}"
        return f"{flag} '{value}'" if value == label else f"{flag} {value} ({label})"


@contextmanager
def about(file_name: str, *, can_ask: bool = True) -> Iterator[None]:
    """Prefix errors with the file's name. Without `can_ask` there are no options, so a question is a plain error."""
    try:
        yield
    except Question as question:
        if not can_ask:
            raise ShipmonError(f"{file_name}: {question.cause} Put that right in the file.") from None
        question.file_name = file_name
        raise
    except ShipmonError as error:
        raise ShipmonError(f"{file_name}: {error}") from None
