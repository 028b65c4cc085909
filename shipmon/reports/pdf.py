"""A report as PDF, typeset by Typst. The content goes in as data, so no text in it can act as markup."""

import json
from pathlib import Path

import matplotlib
import typst
from matplotlib.ft2font import FT2Font

from shipmon.reports.document import Document
from shipmon.reports.layout import TEMPLATES, laid_out

_FONTS = Path(matplotlib.get_data_path()) / "fonts" / "ttf"


def write(document: Document) -> bytes:
    content = json.dumps(laid_out(document), ensure_ascii=False)
    fonts = [_FONTS / name for name in ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf")]
    # The machine's own fonts are searched only for scripts that the bundled one lacks, such as Chinese.
    letters = FT2Font(str(fonts[0])).get_charmap()
    is_covered = all(ord(letter) in letters for letter in set(content))
    return typst.compile(
        str(TEMPLATES / "report.typ"),
        font_paths=[str(font) for font in fonts],
        ignore_system_fonts=is_covered,
        sys_inputs={"report": content},
    )
