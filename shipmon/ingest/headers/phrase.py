"""A header taken apart into ideas, units, a multiplier, a fuel and an engine's number or side.

An idea is a concept that many spellings share: "spd", "velocity" and "Fahrt" all give the idea "speed".
"""

import difflib
import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from shipmon.fuels import BIOFUELS
from shipmon.ingest.headers.units import SPELLINGS
from shipmon.ingest.headers.words import GRADES, IDEAS, NOT_MEASURED, OTHER_FUEL, OTHER_SCRIPTS, SIDES

_TERMS = {*IDEAS, *GRADES, *SIDES, *SPELLINGS}
_WORDS = {word for term in _TERMS for word in term.split()}
_LONG_WORDS = sorted(word for word in IDEAS if len(word) >= 6 and " " not in word)
_JOINABLE = {word for word in _WORDS if len(word) >= 3} | {"me", "ae", "fo", "kw", "kn", "dg"}
_LONGEST_TERM = max(term.count(" ") for term in _TERMS) + 1
_AVERAGED_OVER = {"m", "s", "sec", "min", "mins", "h", "hr", "hrs", "hours"}

_POWER_OF_TEN = r"(10\^-?\d|10+|0[.,]0*1)"
_MULTIPLIER = re.compile(
    rf"(?:(?<![a-z])x|[×*])\s?{_POWER_OF_TEN}(?![\d.,])|[(\[]\s*{_POWER_OF_TEN}\s?[x×*]?\s?(?=[a-z])(?!m\b|min|s\b)",
    re.IGNORECASE,
)
_DIVISOR = re.compile(r"(?:(?<![a-z\d])1)?/\s?(10+)(?!\d)(?!\s?min)", re.IGNORECASE)
_SULPHUR = re.compile(r"(?<=[fgd]o)[ (_<>≤]*(\d[.,]\d\d?) ?% ?(s\b)?", re.IGNORECASE)
_INITIALS = re.compile(r"(?<![a-z])((?:[a-z]\.)+[a-z]|[ma]/e|[dg]/[ge]|[fdl]/o|s/w|c/p)(?![a-z])", re.IGNORECASE)
_CASED_UNIT = re.compile(r"(?:[kM]Wh?|kN[mM]?|hPa|kVA)(?![a-z]|[A-Z](?![a-z]))")
_WORD_BREAK = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_SIGNS = str.maketrans({"/": " per ", "%": " percent ", "°": " deg ", "º": " deg ", "ø": "o", "Ø": "O", "\ufffd": " "})
_TIME_UNIT = re.compile(r"\W*(utc|gmt|lt|local|iso|[dmy]{2,4}[-/.][dmy]{2}|hh:?mm)([^a-z].*|[dmy].*)?", re.IGNORECASE)


@dataclass(frozen=True)
class Phrase:
    """`unknown` are the words in no vocabulary, `instance` the engine's number or side, `grade` the fuel's name."""

    words: tuple[str, ...]
    ideas: frozenset[str]
    unknown: tuple[str, ...]
    units: tuple[str, ...]
    scale: float
    instance: tuple[str, ...]
    grade: str


def words_of(text: str) -> list[str]:
    """Lower-case words without accents, split at every change of case and around numbers."""
    text = unicodedata.normalize("NFKC", text.replace("Â°", "°").translate(_SIGNS).replace(" per ", "/"))
    text = _INITIALS.sub(lambda match: f" {re.sub('[/.]', '', match[0])} ", text).translate(_SIGNS)
    text = _WORD_BREAK.sub(" ", _CASED_UNIT.sub(lambda match: f" {match[0].lower()} ", text)).lower()
    if not text.isascii():
        for term, english in OTHER_SCRIPTS.items():
            text = text.replace(term, f" {english} ")
        text = "".join(char for char in unicodedata.normalize("NFD", text) if not unicodedata.combining(char))
    return re.findall(r"\d+|[^\W\d_]+", text)


@lru_cache(maxsize=20_000)
def read_phrase(text: str, *, mend_typos: bool = True) -> Phrase:
    text, scale = _without_multiplier(_SULPHUR.sub(_sulphur_in_words, text))
    words = [part for word in words_of(text) for part in _known_parts(word, mend_typos)]
    ideas: set[str] = set()
    unknown, units, instance, grade = [], [], [], ""
    terms = _terms(words)
    for before, term in zip(["", *terms], terms, strict=False):
        if term in _AVERAGED_OVER and before.isdecimal() and int(before[:9]) >= 10:
            continue  # "at 10 m", "last 24 hrs"
        if term in SPELLINGS:
            units.append(term)
        if term in GRADES:
            grade = max(term, grade, key=_specificity)
        elif term in SIDES or (term.isdecimal() and len(term.lstrip("0")) == 1):
            instance.append(SIDES.get(term, term.lstrip("0")))
        elif term in IDEAS:
            ideas |= IDEAS[term]
        elif term not in SPELLINGS and not term.isdecimal() and len(term) > 1:
            unknown.append(term)
    if "other" in words and "engine" in ideas and "aux" not in ideas:  # The main engine's other fuel, not a consumer.
        ideas, grade = ideas - {"burner"}, grade or OTHER_FUEL
    if grade == "pilot" and "aux" not in ideas:
        ideas.add("engine")
    return Phrase(tuple(words), frozenset(ideas), tuple(unknown), tuple(units), scale, tuple(instance), grade)


def _sulphur_in_words(match: re.Match[str]) -> str:
    """In "HFO 3.5 %" the share is part of the fuel's name, and not the column's unit."""
    pct, fuel = float(match[1].replace(",", ".")), match.string[: match.start()].lower()
    if re.search(r"s[hm]?[fgd]o$", fuel):  # As in VLSFO, the name already tells.
        return " "
    return " hs " if pct > 1 else " ls " if pct > 0.1 else " uls "


def _specificity(grade: str) -> int:
    """Of two fuel names in a header, as in "VLSFO B30" or "Bio MGO", the blend's or the biofuel's counts."""
    fuel = GRADES.get(grade, "")
    if grade == "pilot":  # Its column comes on top of the same fuel's main one.
        return 4
    return 3 if re.fullmatch(r"b\d+", fuel) or fuel in BIOFUELS else 2 if fuel == "biofuel" else int(bool(fuel))


def knows(cell: str) -> bool:
    """Whether the cell has a word from the vocabulary of logs, and so may be a header."""
    return bool(cell) and bool(
        read_phrase(cell, mend_typos=False).ideas - {*NOT_MEASURED, "other", "identity", "total"}
    )


def is_unit(cell: str) -> bool:
    """Whether it is a unit and nothing else. RPM in capitals is more often a column's name."""
    if _TIME_UNIT.fullmatch(cell) or cell.strip("[]() ") in ("V", "A"):
        return True
    if len(cell) > 25 or cell == "RPM" or not re.search(r"[^\d\s.,:+-]", cell):
        return False
    phrase = read_phrase(f"({cell})", mend_typos=False)
    has_value = cell[0].isdigit() and phrase.scale == 1 and not cell.startswith("1/")
    return bool(phrase.units) and not (phrase.ideas - {"decoy", "other"} or phrase.unknown or has_value)


def _without_multiplier(text: str) -> tuple[str, float]:
    if match := _DIVISOR.search(text):
        return text.replace(match[0], " "), 1 / float(match[1][:9])
    if match := _MULTIPLIER.search(text):
        number = (match[1] or match[2]).replace(",", ".").replace("10^", "1e")
        return text.replace(match[0], " "), float(number[:12])
    return text, 1.0


def _terms(words: list[str]) -> list[str]:
    """The words, joined wherever several make one term."""
    terms, at = [], 0
    while at < len(words):
        lengths = range(min(_LONGEST_TERM, len(words) - at), 1, -1)
        length = next((n for n in lengths if " ".join(words[at : at + n]) in _TERMS), 1)
        terms.append(" ".join(words[at : at + length]))
        at += length
    return terms


@lru_cache(maxsize=20_000)
def _known_parts(word: str, mend_typos: bool) -> tuple[str, ...]:
    """A word as it is, as the known words run together in it, or as the known word that it misspells."""
    if word in _WORDS or not 4 <= len(word) <= 40 or word.isdecimal():
        return (word,)
    splits: dict[int, tuple[str, ...]] = {0: ()}
    for end in range(2, len(word) + 1):
        ways = [(*parts, word[start:end]) for start, parts in splits.items() if word[start:end] in _JOINABLE]
        if ways:
            splits[end] = min(ways, key=len)
    if len(word) in splits:
        return splits[len(word)]
    close = difflib.get_close_matches(word, _LONG_WORDS, 1, 0.87) if mend_typos and len(word) >= 5 else []
    if close and len(word) == 5 and close[0][-1] != word[-1]:  # "groud" is a slip, but "aster" is not "astern".
        return (word,)
    return (close[0] if close else word,)
