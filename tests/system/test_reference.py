"""Our results against figures from other implementations."""

import json

import numpy as np
import pandas as pd
import pytest

from helpers import FIXTURES, study, table, wdm

NETWORKS = ["nsfnet", "cost266bt", "cost266tt", "kl", "isp"]


def reference(name):
    return pd.read_csv(FIXTURES / "reference" / name, comment="#", dtype={"a": str, "b": str})


@pytest.mark.parametrize("network", NETWORKS)
def test_fiber_counts(network):
    links = json.loads(wdm("network", network, "--json").out)["link_list"]
    rows = reference("fibers.csv").query("network == @network")
    assert ({frozenset((link["from"], link["to"])): (link["fibers"], link["fibers_node_disjoint"])
             for link in links} ==
            {frozenset((row.a, row.b)): (row.fibers, row.fibers_node_disjoint)
             for row in rows.itertuples()})


@pytest.mark.statistical
@pytest.mark.parametrize("network", NETWORKS)
def test_incremental_traffic(network):
    wdm("run", study(f"network: {network}, protection: [none, node_disjoint], "
                     "model: [bic, sp_c1, sp_c2], seed: {from: 1, to: 150}"))
    runs = table("study.h5")
    runs["blocking_at_1000"] = table("study.h5", "series").query("offered == 1000").blocking.values
    assert runs.unproven.sum() == 0
    rounding = {"blocking_at_1000": 5e-5, "accepted": 0.05, "used_bandwidth": 5e-4,
                "mean_hops": 5e-4, "congested_arcs": 0.05, "non_optimal": 5e-4}
    rows = reference("incremental.csv").query("network == @network")
    assert len(rows) == 6
    for row in rows.itertuples():
        ours = runs[(runs.model == row.model) & (runs.protection == row.protection)]
        for name, slack in rounding.items():
            error = ours[name].std() * np.sqrt(1 / len(ours) + 1 / row.seeds)
            assert ours[name].mean(skipna=False) == pytest.approx(
                getattr(row, name), abs=np.nan_to_num(4 * error) + slack, nan_ok=True), (row, name)


@pytest.mark.statistical
@pytest.mark.parametrize("row", reference("dynamic.csv").itertuples(), ids=lambda row: row.Index)
def test_dynamic_traffic(row):
    wdm("run", study(f"network: '{FIXTURES}/nsfnet_km.txt', model: ksp, assignment: first_fit, "
                     f"k: {row.k}, load: {row.load}, wavelengths: {row.wavelengths}, "
                     f"unidirectional_ratio: {row.unidirectional_ratio}, requests: 5e5, "
                     "warmup: 1e4, seed: {from: 1, to: 10}"))
    blocking = table("study.h5").blocking
    error = np.hypot(blocking.sem(), row.half_width_95 / 2.262)
    assert blocking.mean() == pytest.approx(row.blocking, abs=3.5 * error)
