"""A report as one HTML file, with no script and nothing to fetch."""

from base64 import b64encode

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from shipmon.reports.document import Document
from shipmon.reports.layout import TEMPLATES, laid_out


def write(document: Document) -> bytes:
    environment = Environment(
        loader=FileSystemLoader(TEMPLATES), autoescape=True, undefined=StrictUndefined, trim_blocks=True
    )
    environment.filters["base64"] = lambda text: b64encode(text.encode()).decode()
    return environment.get_template("report.html").render(laid_out(document)).encode()
