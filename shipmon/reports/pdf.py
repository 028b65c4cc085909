"""A report as PDF, typeset by Typst. The content goes in as data, so no text in it can act as markup."""

import json
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

import matplotlib
import typst
from matplotlib.ft2font import FT2Font

from shipmon.reports.document import Document
from shipmon.reports.layout import TEMPLATES, laid_out

_FONTS = Path(matplotlib.get_data_path()) / "fonts" / "ttf"
_FALLBACKS = ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf")


def write(document: Document) -> bytes:
    content = json.dumps(laid_out(document), ensure_ascii=False)
    # The machine's own fonts are searched only for scripts that the bundled ones lack, such as Chinese.
    letters = FT2Font(str(_FONTS / _FALLBACKS[0])).get_charmap()
    is_covered = all(ord(letter) in letters for letter in set(content))
    # Typst takes whole folders, and matplotlib's also holds a font of empty boxes that would win over a real one.
    with TemporaryDirectory() as folder:
        for name in _FALLBACKS:
            shutil.copy(_FONTS / name, folder)
        return typst.compile(
            str(TEMPLATES / "report.typ"),
            font_paths=[folder],
            ignore_system_fonts=is_covered,
            sys_inputs={"report": content},
        )
