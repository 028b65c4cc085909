"""Users' text in places where Streamlit reads Markdown."""

import re

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Links, emoji, icons and arrows are found after Markdown is parsed, so a backslash does not stop them.
_FOUND_LATE = re.compile(r"(?<=:)(?=[\w/+-]+:|//)|(?<=www)(?=\.)|(?<=\w)(?=@)|(?<=[-<>~])(?=[->=](?:\s|>))", re.I)
_WORD_JOINER = "\u2060"


def plain(text: object) -> str:
    """Markdown that shows exactly this text: for headings, labels, captions, metrics, tabs and alerts."""
    return _PUNCTUATION.sub(r"\\\g<0>", _FOUND_LATE.sub(_WORD_JOINER, str(text))).replace("\n", "  \n")
