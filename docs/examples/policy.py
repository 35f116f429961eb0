"""A routing policy in ten lines, compared with bic on the same requests."""

import wdmsweep


def roomiest(sim, request):
    """Of five fixed paths, the viable one with the most room on its fullest arc, for each hop."""
    best, most = None, 0
    for path in sim.paths(request, k=5):
        if sim.viable(path):
            rows = sim.rows(path)
            room = sim.free[rows].sum(axis=1).min() / len(rows)
            if room > most:
                best, most = path, room
    return best


study = {"name": "roomiest",
         "matrix": {"network": "kl", "model": ["bic", "roomiest"], "seed": range(1, 21)}}
results = wdmsweep.run(study, policies={"roomiest": roomiest})
print(results.compare("model", baseline="bic")[["model", "difference", "ci95"]])
wdmsweep.save_figure(wdmsweep.plot_blocking(results), "roomiest.pdf")
