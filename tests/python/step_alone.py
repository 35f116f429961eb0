"""Steps a run with no other package than wdmsweep. The packaging scripts run it."""

import sys

before = set(sys.modules)
import wdmsweep  # noqa: E402

sim = wdmsweep.Simulation(network="nsfnet", seed=1)
for request in sim:
    sim.accept(sim.suggest())
others = {name.partition(".")[0] for name in set(sys.modules) - before} - {"wdmsweep"}
assert others <= sys.stdlib_module_names, others - sys.stdlib_module_names
assert sim.measures["accepted"] == 1097, sim.measures  # as in fixtures/bounds.csv
print("same run")
