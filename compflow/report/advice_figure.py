"""The models' values at one state, against the recommended band."""

from collections.abc import Mapping

from matplotlib.figure import Figure

from compflow.analysis.advice import Recommendation
from compflow.errors import CompflowError
from compflow.models.model import Model
from compflow.report.canvas import figure, label_axes
from compflow.report.style import PALETTE

MOST_MODELS = 12


def advice_figure(advice: Recommendation, models: Mapping[str, Model]) -> Figure:
    table = advice.models[advice.models["status"] == "ok"].head(MOST_MODELS)
    if table.empty:
        raise CompflowError("no model is in range at this state, so there is nothing to plot")
    title = "The models in range" + (", narrowest band first" if advice.band else "; no data are near")
    with figure(None, title=title) as ((panel,),):
        if advice.band:
            span = {"transform": panel.get_xaxis_transform(), "color": PALETTE[0], "alpha": 0.15, "linewidth": 0}
            panel.fill_between(advice.band, 0, 1, **span, label="95% band of the recommended model")
        panel.plot(table["value"], range(len(table)), "o", color=PALETTE[0])
        for place, row in enumerate(table.itertuples()):
            name = (models[row.model].title or row.model) + (f" + {row.analogy}" if row.analogy else "")
            panel.annotate(name, (row.value, place), (0, 4), textcoords="offset points", ha="center", fontsize=7)
        panel.set(yticks=[], ylim=(len(table) - 0.5, -1))
        panel.margins(x=0.25)
        label_axes(panel, advice.quantity, "")
    return panel.figure
