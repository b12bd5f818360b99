"""Ready-made models. In all of them β is per person per day, and is not divided by N.

>>> import sirkit as sk
>>> sk.models.vaccination
Model({'S -> I': 'beta*S*I', 'I -> R': 'gamma*I', 'S -> R': 'nu*S'})
"""

from sirkit.maths.model import Model

sir = Model({"S -> I": "beta*S*I", "I -> R": "gamma*I"})
distancing = Model({"S -> I": "beta*(1 - r)*S*I", "I -> R": "gamma*I"})
vaccination = Model({**sir.flows, "S -> R": "nu*S"})
sirs = Model({**sir.flows, "R -> S": "xi*R"})
seir = Model({"S -> E": "beta*S*I", "E -> I": "sigma*E", "I -> R": "gamma*I"})
births_and_deaths = Model(
    {**sir.flows, "-> S": "mu*N", "S ->": "mu*S", "I ->": "mu*I", "R ->": "mu*R"}
)
