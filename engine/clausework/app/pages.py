"""Render the page, and the pieces of it that its script asks for."""

from functools import cache
from pathlib import Path

import jinja2
from markupsafe import Markup

from clausework.app.problems import in_a_form, sentence, with_code
from clausework.language.syntax.spelling import canonical
from clausework.report.formats import html
from clausework.report.jinja_setup import CachingLoader, environment_for
from clausework.report.maths.boxes import symbol
from clausework.report.wording.outline import prose
from clausework.report.wording.view import CAUTION, STATUS_WORDS, utilisation_of

_HERE = Path(__file__).parent
STATIC = _HERE / "static"
_REPORT = _HERE.parent / "report"
MATHS_FONT = _REPORT / "maths" / "fonts" / "maths.woff2"


def render(template: str, **context: object) -> str:
    return _environment().get_template(f"{template}.html").render(context)


@cache
def paper_styles() -> str:
    """The report's own, for the parts of the page that show its working."""
    styles = (_REPORT / "formats" / "templates" / "report.css").read_text(encoding="utf-8")
    return f".paper {{\n{styles}}}\n"


@cache
def _environment() -> jinja2.Environment:
    @jinja2.pass_eval_context  # Without this, Jinja would escape constants a second time.
    def shown(_: object, value: object) -> Markup:
        return value if isinstance(value, Markup) else Markup(html.show(value))

    environment = environment_for(CachingLoader(_HERE / "templates"), shown)
    filters = (
        html.svg_uri,
        html.listed,
        html.table,
        html.working,
        symbol,
        prose,
        canonical,
        utilisation_of,
    )
    environment.filters.update({f.__name__: f for f in (*filters, in_a_form, sentence, with_code)})
    environment.globals.update(caution=CAUTION, words=STATUS_WORDS)
    return environment
