import pytest

import wdmsweep
from helpers import wdm

STUDIES = {
    "models": "matrix: {network: [kl, nsfnet], model: [bic, sp_c2, ksp], k: [1, 3], fibers: 1, "
              "conversion: [none, {central: 3}], seed: {from: 1, to: 6}, requests: 180}",
    "loads": "matrix: {network: link.txt, model: [bic, ksp], requests: 4e4, "
             "load: [incremental, 1, 8, 9, 10, 11], seed: {from: 1, to: 8}}",
    "hostile": r"""name: <script>alert(1)</script>
matrix:
  network: net.yaml
  conversion: [{central: 1, name: _hidden}, {central: 2, name: '$\undefined$ & <b>100%'}]
  seed: [1, 2]
  requests: 90
""",
}


@pytest.fixture(scope="session")
def stored(tmp_path_factory):
    """The results of STUDIES, by name."""
    folder = tmp_path_factory.mktemp("results")
    (folder / "link.txt").write_text("a b\n")
    (folder / "net.yaml").write_text(
        "name: '=1+1'\ndescription: '\"><img src=x>'\n"
        "links: [['$x^$', '</svg>'], ['</svg>', c], {from: c, to: '$x^$'}, [d, e]]")
    for name, text in STUDIES.items():
        (folder / f"{name}.yaml").write_text(text)
        wdm("run", f"{name}.yaml", cwd=folder)
    return {name: wdmsweep.load(folder / f"{name}.h5") for name in STUDIES}
