"""Colebrook's log law for smooth and rough pipes."""

from compflow.models.correlations.prandtl import darcy_log_law
from compflow.models.limits import GAS_LIMITS
from compflow.models.model import (
    ANY_DATA,
    INCOMPRESSIBLE,
    POSITIVE,
    REYNOLDS_SPREAD,
    ROUGH_WALL,
    Constant,
    Constants,
    Model,
    Result,
)
from compflow.physics.flow import Flow


def colebrook(flow: Flow, c: Constants) -> Result:
    return darcy_log_law(c["slope"], flow.re_d / c["smooth"], flow.roughness / c["rough"])


COLEBROOK = Model(
    name="colebrook",
    title="Colebrook",
    geometry="pipe",
    function=colebrook,
    constants={
        "smooth": Constant(2.51, ANY_DATA, POSITIVE),
        "slope": Constant(2.0, REYNOLDS_SPREAD, POSITIVE),
        "rough": Constant(3.7, ROUGH_WALL, POSITIVE),
    },
    ranges={"re_d": (4e3, 1e8), **INCOMPRESSIBLE, "roughness": (0, 0.05)},
    limits=GAS_LIMITS,
    citation="Colebrook (1939), as given by the fluids library (fluids.Colebrook)",
    template=(
        r"\frac{1}{\sqrt{4 c_f}} = -<slope> \log_{10} \left( \frac{k/D}{<rough>} + "
        r"\frac{<smooth>}{\mathrm{Re} \sqrt{4 c_f}} \right)",
    ),
    notes="Made for commercial pipes: it lacks the dip that uniform sand shows short of fully rough flow.",
)

MODELS = [COLEBROOK]
