"""Mean blocking by model and requests offered, with h5py and pandas alone."""

import sys

import h5py
import pandas as pd

with h5py.File(sys.argv[1], "r", locking=False) as file:
    series = pd.DataFrame({name: column[:] for name, column in file["series"].items()})
    series["model"] = file["runs/model"].asstr()[:][series["run"]]
print(series.pivot_table("blocking", index="offered", columns="model"))
