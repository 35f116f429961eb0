"""Runs that look alike and are not, and runs that stand for more than their label says."""

import re
import zlib
from collections.abc import Mapping

import pandas as pd

from .columns import Schema, group_numbers
from .source import StoredNetwork

BOTH_DEMANDS = ("network", "uniform")


def _digest(network: StoredNetwork) -> str:
    """Of what a run id covers. Format 1 did not keep the direction of a demand."""
    head, _, demands = network.yaml.partition("\ndemands:\n")
    head = re.sub(r"(?m)^description: .*\n", "", head.partition("\nof_which_back:")[0]).strip()
    pairs = [sorted(line[5:-1].split(", ")) for line in demands.splitlines()]
    return f"{zlib.crc32(repr((head, pairs)).encode()):08x}"


def variants(runs: pd.DataFrame, schema: Schema,
             networks: Mapping[str, StoredNetwork]) -> pd.Series:
    """A text that tells apart the versions of an edited network, policy or input file.

    It is empty where there is one version. Runs of format 1 do not say which version of a policy
    they had, so where a seed comes twice, each of them stands alone.
    """
    content = {key: _digest(network) for key, network in networks.items()}
    version = runs["network_key"].map(content)
    # A file of demands is stored as part of the network, and has a label of its own.
    named = group_numbers(runs.assign(demands=runs["demands"].replace("uniform", "network")),
                          ["network", "demands"])
    edited = version.groupby(named).transform("nunique") > 1
    runs = runs.assign(_network=("network " + version).where(edited, ""),
                       _hash=runs.get("configuration", ""))
    alike = group_numbers(runs, [*schema.configuration, "_network"])
    known = runs["_hash"].where(runs["_hash"] != "")
    only = known.groupby(alike).transform("nunique") == 1
    runs["_hash"] = runs["_hash"].where(~only, known.groupby(alike).transform("first"))
    twice = group_numbers(runs.assign(_alike=alike), ["_alike", "_hash", "seed"]).duplicated()
    unknown = twice.groupby(alike).transform("any") & known.isna()
    hashes = runs["_hash"].where(~unknown, runs["id"])
    several = hashes.groupby(alike).transform("nunique") > 1
    return (runs["_network"] + " " + hashes.str[:8].where(several, "")).str.strip()


def demandless(runs: pd.DataFrame, networks: Mapping[str, StoredNetwork]) -> pd.Series:
    """The runs for which `demands: network` and `uniform` are one, and which are stored once."""
    plain = [network.name for network in networks.values() if not network.has_demands]
    return runs["network"].isin(plain) & runs["demands"].isin(BOTH_DEMANDS)


def under_both_names(table: pd.DataFrame, networks: Mapping[str, StoredNetwork]) -> pd.DataFrame:
    """Where the table has both kinds of demands, the rows of such runs count for each."""
    if not set(BOTH_DEMANDS) <= set(table["demands"]):
        return table
    twins = table[demandless(table, networks)]
    other = twins["demands"].map(dict(zip(BOTH_DEMANDS, reversed(BOTH_DEMANDS))))
    return pd.concat([table, twins.assign(demands=other)]).sort_index(kind="stable")
