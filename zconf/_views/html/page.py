"""Any view as a page. Text is escaped, and its policy admits only its own style and script."""

import base64
import hashlib
from collections.abc import Sequence
from datetime import UTC, datetime
from functools import singledispatch
from importlib.resources import files
from typing import Any

from jinja2 import Environment, StrictUndefined
from markupsafe import Markup, escape

from zconf._core.diagnostics import Diagnostic
from zconf._core.text import printable
from zconf._core.version import __version__
from zconf._views.comparison import ComparisonView
from zconf._views.fleet import FleetPlanView, RolloutView
from zconf._views.html.changes import plan_dossier, report_dossier
from zconf._views.html.dossier import Dossier, Site
from zconf._views.html.tenants import comparison_dossier, matrix_dossier, promotion_dossier
from zconf._views.matrix import MatrixView
from zconf._views.plan import PlanView
from zconf._views.report import ReportView
from zconf._views.revision import Promoted
from zconf._views.view import View


@singledispatch
def dossier_of(view: View) -> Dossier:
    """A command that could not go on has only its errors."""
    return Dossier()


@dossier_of.register
def _plan(view: PlanView) -> Dossier:
    return plan_dossier(view.plan)


@dossier_of.register
def _report(view: ReportView) -> Dossier:
    return report_dossier(view.report)


@dossier_of.register
def _several(view: FleetPlanView | RolloutView) -> Dossier:
    parts = []
    for member in view.fleet.members:
        own = view.views[member.name]
        part = dossier_of(own)
        if not part.sites:
            environment = member.environment if member.tenant else None
            part.sites = [Site.of(environment, None) if environment else Site(member.name)]
        part.sites[0].result = view.result_of(member.name)
        parts.append(part)
    return Dossier.joined(parts)


@dossier_of.register
def _comparison(view: ComparisonView) -> Dossier:
    return comparison_dossier(view.comparison)


@dossier_of.register
def _promotion(view: Promoted) -> Dossier:
    return promotion_dossier(view.promotion, dossier_of(view.outcome))


dossier_of.register(MatrixView, matrix_dossier)


def _source(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


def _digest(text: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"


def _text(value: Any) -> Any:
    """No control or direction character gets through, as in a terminal."""
    return escape(printable(value)) if type(value) is str else value


def html_text(view: View, earlier: Sequence[Diagnostic] = ()) -> str:
    """`earlier` are warnings that the same run has shown with its plan."""
    style, script = _source("page.css"), _source("page.js")
    dossier = dossier_of(view)
    dossier.abridge()
    jinja = Environment(
        autoescape=True,
        finalize=_text,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=StrictUndefined,
    )
    return jinja.from_string(_source("page.html")).render(
        command=view.command,
        summary=view.summary(),
        diagnostics=sorted([*earlier, *view.diagnostics], key=lambda found: found.severity),
        dossier=dossier,
        made=f"{datetime.now(UTC):%Y-%m-%d %H:%M} UTC",
        version=__version__,
        style=Markup(style),
        script=Markup(script),
        policy=Markup(
            f"default-src 'none'; style-src {_digest(style)}; script-src {_digest(script)}; "
            "img-src data:; base-uri 'none'; form-action 'none'"
        ),
    )
