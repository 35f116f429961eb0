"""Reads the tables of a results file."""

import os
import weakref
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import numpy.typing as npt
import pandas as pd

FORMAT_VERSION = 1
#: Rows this close are read in one piece, since they mostly share a chunk.
_NEAR_ROWS = 16384

Rows = npt.NDArray[np.int64]


class ResultsError(ValueError):
    """The file is missing, foreign, damaged or too new."""


@dataclass(frozen=True)
class StoredNetwork:
    """A network as it was run. `source` and `target` of `arcs` are rows of `nodes`."""

    name: str
    description: str
    wavelengths: int
    yaml: str
    nodes: pd.DataFrame
    arcs: pd.DataFrame


def _read_rows(dataset: h5py.Dataset, rows: Rows | None) -> Any:
    if rows is None or len(rows) == 0:
        return dataset[:] if rows is None else np.empty(0, dataset.dtype)
    pieces = np.split(rows, np.flatnonzero(np.diff(rows) > _NEAR_ROWS) + 1)
    return np.concatenate([dataset[piece[0]:piece[-1] + 1][piece - piece[0]] for piece in pieces])


def _decoded(values: Any) -> Any:
    if values.dtype.kind != "S":
        return values
    codes, distinct = pd.factorize(values.astype(object))
    return np.array([text.decode() for text in distinct], dtype=object)[codes]


class ResultsFile:
    """One version of a results file, also after a running sweep has replaced it.

    HDF5 reads through a plain file object, so it takes no lock, which NFS and Lustre may refuse.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path)
        try:
            self._stream = self.path.open("rb", buffering=0)
        except OSError as error:
            raise ResultsError(f"{path}: {error.strerror}; check the name") from None
        weakref.finalize(self, self._stream.close)
        if self._stream.read(4) != b"\x89HDF":
            raise ResultsError(f"{path}: this is not an HDF5 file; give the output of wdmsweep run")
        with self._open() as file:
            self.attributes = dict(file.attrs)
        if str(self.attributes.get("format")) != "wdmsweep-results":
            raise ResultsError(f"{path}: this HDF5 file is not a wdmsweep results file")
        if self.attributes["format_version"] > FORMAT_VERSION:
            raise ResultsError(f"{path}: format version {self.attributes['format_version']} is "
                               "newer than this package; upgrade wdmsweep")

    @contextmanager
    def _open(self) -> Iterator[h5py.File]:
        try:
            with h5py.File(self._stream, "r") as file:
                yield file
        except (OSError, KeyError, RuntimeError) as error:
            raise ResultsError(f"{self.path}: the file is damaged ({error}); "
                               "restore it from a copy") from error

    def table(self, group: str, rows: Rows | None = None,
              columns: list[str] | None = None) -> pd.DataFrame:
        """The given rows, in rising order, of the given columns; by default all."""
        with self._open() as file:
            table = file[group]
            return pd.DataFrame({name: _decoded(_read_rows(table[name], rows))
                                 for name in columns or list(table)}, copy=False)

    def network(self, key: str) -> StoredNetwork:
        group = f"networks/{key}"
        with self._open() as file:
            about = dict(file[group].attrs)
        return StoredNetwork(about["name"], about["description"].strip(),
                             int(about["wavelengths"]), about["yaml"],
                             self.table(f"{group}/nodes"), self.table(f"{group}/arcs"))
