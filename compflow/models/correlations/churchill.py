"""Churchill's one friction law for laminar, transitional and turbulent flow in a pipe."""

import numpy as np

from compflow.models.limits import GAS_LIMITS, Limit
from compflow.models.model import INCOMPRESSIBLE, POSITIVE, ROUGH_WALL, Constant, Constants, Model, Result, fixed
from compflow.physics.flow import LAMINAR_PIPE_LIMIT, TURBULENT_PIPE_LIMIT, Flow, Mask


def churchill(flow: Flow, c: Constants) -> Result:
    turbulent = (c["slope"] * np.log((7 / flow.re_d) ** 0.9 + c["rough"] * flow.roughness)) ** 16
    transitional = (c["transition"] / flow.re_d) ** 16
    return {"cf": 2 * ((8 / flow.re_d) ** 12 + (turbulent + transitional) ** -1.5) ** (1 / 12)}


def _other_regime(flow: Flow) -> Mask:
    return flow.laminar & (flow.re_d > LAMINAR_PIPE_LIMIT) | flow.turbulent & (flow.re_d < TURBULENT_PIPE_LIMIT)


MODELS = [
    Model(
        name="churchill",
        title="Churchill",
        geometry="pipe",
        function=churchill,
        constants={
            "slope": Constant(2.457, "turbulent pipe data", POSITIVE),
            "rough": Constant(0.27, ROUGH_WALL, POSITIVE),
            "transition": fixed(37530, "data through transition"),
        },
        ranges={"re_d": (0, 1e8), **INCOMPRESSIBLE, "roughness": (0, 0.05)},
        limits=(*GAS_LIMITS, Limit("regime", _other_regime, "the regime that the Reynolds number implies")),
        regime=None,
        citation="Churchill (1977), as given by the fluids library (Churchill_1977)",
        template=(
            r"c_f = 2 \left( (8 / \mathrm{Re})^{12} + (A + B)^{-1.5} \right)^{1/12}",
            r"A = \left( <slope> \ln \left( (7 / \mathrm{Re})^{0.9} + <rough> k/D \right) \right)^{16}, \quad "
            r"B = (<transition> / \mathrm{Re})^{16}",
        ),
        notes="It joins 16/Re to Colebrook's law, whose range it is given here. Between Re 2300 and 4000 it is a "
        "smooth bridge: a real pipe's friction there depends on its inlet.",
    )
]
