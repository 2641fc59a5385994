"""Blasius's power law for smooth pipes."""

from compflow.models.limits import GAS_LIMITS
from compflow.models.model import (
    ANY_DATA,
    INCOMPRESSIBLE,
    POSITIVE,
    REYNOLDS_SPREAD,
    SMOOTH,
    UP_TO_ONE,
    Constant,
    Constants,
    Model,
    Result,
)
from compflow.physics.flow import Flow


def blasius(flow: Flow, c: Constants) -> Result:
    return {"cf": c["coefficient"] * flow.re_d ** -c["exponent"]}


MODELS = [
    Model(
        name="blasius",
        title="Blasius",
        geometry="pipe",
        function=blasius,
        constants={
            "coefficient": Constant(0.0791, ANY_DATA, POSITIVE),
            "exponent": Constant(0.25, REYNOLDS_SPREAD, UP_TO_ONE),
        },
        ranges={"re_d": (4e3, 1e5), **INCOMPRESSIBLE, **SMOOTH},
        limits=GAS_LIMITS,
        citation="Blasius, as given by Monaghan, ARC CP 45, eq. 13",
        template=(r"c_f = <coefficient> \mathrm{Re}^{-<exponent>}",),
    ),
]
