"""Self-contained HTML pages from the templates. Everything put into them is escaped."""

from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup

from kilnkit.outputs import display
from kilnkit.outputs.labels import label
from kilnkit.version import VERSION


def render(template: str, **context: Any) -> str:
    return _environment().get_template(template).render(context)


@cache
def plotting_library() -> Markup:
    """plotly.js as it ships with the plotly package, found without that package's slow import."""
    spec = find_spec("plotly")
    assert spec is not None and spec.origin is not None
    return Markup((Path(spec.origin).parent / "package_data" / "plotly.min.js").read_text(encoding="utf-8"))


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent.parent / "templates" / "pages"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(version=VERSION, plotting_library=plotting_library)
    environment.filters.update(
        label=label, rounded=display.rounded, with_uncertainty=display.with_uncertainty, interval=display.interval_text
    )
    environment.policies["json.dumps_kwargs"] = {"sort_keys": False}
    return environment
