"""Fully developed laminar flow with uniform properties: the exact solutions."""

from compflow.models.limits import GAS_LIMITS
from compflow.models.model import INCOMPRESSIBLE, Constants, Model, Result, fixed
from compflow.physics.flow import Flow


def laminar(flow: Flow, c: Constants) -> Result:
    return {"cf": c["coefficient"] / flow.re_d}


MODELS = [
    Model(
        name="laminar_pipe",
        title="Laminar pipe (Hagen–Poiseuille)",
        geometry="pipe",
        function=laminar,
        constants={"coefficient": fixed(16)},
        ranges={"re_d": (0, 2300), **INCOMPRESSIBLE},
        regime="laminar",
        limits=GAS_LIMITS,
        citation="Exact solution for fully developed flow; Taylor, NASA Tech Brief 69-10112, first equation",
        template=(r"c_f = <coefficient> / \mathrm{Re}",),
    ),
    Model(
        name="laminar_channel",
        title="Laminar channel (plane Poiseuille)",
        geometry="channel",
        function=laminar,
        constants={"coefficient": fixed(24)},
        ranges={"re_d": (0, 2300), **INCOMPRESSIBLE},
        regime="laminar",
        limits=GAS_LIMITS,
        citation="Exact solution for fully developed flow between parallel plates",
        template=(r"c_f = <coefficient> / \mathrm{Re}",),
    ),
]
