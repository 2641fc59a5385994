"""Dean's power law for smooth channels."""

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


def dean(flow: Flow, c: Constants) -> Result:
    return {"cf": c["coefficient"] * (flow.re_d / 2) ** -c["exponent"]}


MODELS = [
    Model(
        name="dean",
        title="Dean",
        geometry="channel",
        function=dean,
        constants={
            "coefficient": Constant(0.073, ANY_DATA, POSITIVE),
            "exponent": Constant(0.25, REYNOLDS_SPREAD, UP_TO_ONE),
        },
        ranges={"re_d": (1.2e4, 1.2e6), **INCOMPRESSIBLE, **SMOOTH},
        limits=GAS_LIMITS,
        citation="Dean, J. Fluids Eng. 100, 215 (1978), from its abstract",
        template=(r"c_f = <coefficient> (\mathrm{Re} / 2)^{-<exponent>}",),
        notes="Dean's Reynolds number is on the channel's full height: half of re_d. The abstract gives no range: "
        "this is the customary one.",
    ),
]
