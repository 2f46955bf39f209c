"""How far a steel cantilever bends, which of its inputs matter, and how often it bends too far."""

from typing import Any

import mobiq
from scipy import stats

LENGTH = 2.0


def deflection(x: Any) -> Any:
    load, modulus, width, height = x.T
    return {"tip": 4 * load * LENGTH**3 / (modulus * width * height**3)}


result = mobiq.integrate(
    deflection,
    variables={
        "load": stats.lognorm(s=0.2, scale=1000),
        "modulus": "lognormal(mean=210e9, sd=8e9)",
        "width": stats.uniform(0.049, 0.002),
        "height": stats.truncnorm(-3, 3, loc=0.1, scale=0.002),
    },
    sensitivity=True,
    probability="tip > 0.008",
    budget=3000,
    output="cantilever.h5",
    overwrite=True,
)
print(result)

result = mobiq.resume("cantilever.h5", deflection, quantile=0.99)
print("99% bend less than", result["quantile(tip,0.99)"].estimate)
result.report("cantilever.html")
