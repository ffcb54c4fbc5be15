"""A simulation's report as one HTML file that opens offline."""

from typing import Any

import jinja2
import plotly.graph_objects as go

_PAGE = """<!doctype html>
<html lang="en"><meta charset="utf-8"><title>{{ result.name }}</title>
<style>
body { font: 14px system-ui, sans-serif; margin: 2rem; color: #1b2430 }
table { border-collapse: collapse; margin-bottom: 1.5rem; font-variant-numeric: tabular-nums }
th, td { padding: .2rem .8rem; border-bottom: 1px solid #d5dae1; text-align: right }
th:first-child { text-align: left }
.plots { display: grid; grid-template-columns: repeat(auto-fill, minmax(34rem, 1fr)) }
</style>
<h1>{{ result.name }}</h1>
<p>{{ result.runs | length }} run(s) from seed {{ result.runs[0].seed }}.
Figures are means, with the range over the runs.
{% macro cell(f) %}<td>{% if f %}{{ "%.5g" % f.mean }}
{%- if f.min != f.max %} ({{ "%.4g" % f.min }} to {{ "%.4g" % f.max }}){% endif %}{% endif %}</td>{% endmacro %}
<table>{% for name, f in result.summary.group.items() %}<tr><th>{{ name }}</th>{{ cell(f) }}</tr>{% endfor %}</table>
<table><tr><th></th>{% for id in result.summary.members %}<th>{{ id }}</th>{% endfor %}</tr>
{% for name in names %}<tr><th>{{ name }}</th>
{% for member in result.summary.members.values() %}{{ cell(member.get(name)) }}{% endfor %}</tr>{% endfor %}</table>
{% for run in result.runs %}{% for reason in run.reasons %}<p>Seed {{ run.seed }}, {{ reason }}{% endfor %}{% endfor %}
{% for warning in result.runs[0].warnings %}<p>Warning: {{ warning }}{% endfor %}
<h2>The first run</h2>
<div class="plots">{% for plot in plots %}{{ plot | safe }}{% endfor %}</div>
</html>
"""


def write(result: dict[str, Any]) -> str:
    names = dict.fromkeys(name for member in result["summary"]["members"].values() for name in member)
    plots = [
        _figure(plot).to_html(full_html=False, include_plotlyjs=not index, default_height="26rem")
        for index, plot in enumerate(result["plots"])
    ]
    return jinja2.Template(_PAGE, autoescape=True).render(result=result, names=names, plots=plots)


def _figure(plot: dict[str, Any]) -> go.Figure:
    lines = [
        go.Scatter(
            x=s["x"], y=s["y"], name=s["name"], mode="lines" if s["joined"] else "markers", line_width=1, marker_size=3
        )
        for s in plot["series"]
    ]
    figure = go.Figure(lines)
    figure.update_layout(
        title=plot["title"], xaxis_title=plot["x_label"], yaxis_title=plot["y_label"], template="plotly_white"
    )
    return figure.update_yaxes(scaleanchor="x" if plot["square"] else None, exponentformat="e").update_xaxes(
        exponentformat="e"
    )
