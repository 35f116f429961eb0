"""The reset and step that a learning agent needs, in the form that Gymnasium uses."""

import numpy as np

import wdmsweep


class RoutingEnvironment:
    """An action picks one of k fixed paths. The reward is 1 if it is lit, and -1 if not."""

    def __init__(self, k=3, **parameters):
        self.k, self.parameters = k, parameters

    def reset(self, seed=1):
        self.sim = wdmsweep.Simulation(**self.parameters, seed=seed)
        return self.observe(next(self.sim)), {}

    def observe(self, request):
        """For each path, how many wavelengths are free on all its arcs."""
        self.paths = self.sim.paths(request, self.k) if request else ()
        free = [self.sim.free[self.sim.rows(path)].all(axis=0).sum() for path in self.paths]
        return np.pad(np.array(free, dtype=np.float32), (0, self.k - len(free)))

    def step(self, action):
        lit = action < len(self.paths) and self.sim.viable(self.paths[action])
        if lit:
            self.sim.accept(self.paths[action])
        request = next(self.sim, None)
        info = self.sim.measures if request is None else {}
        return self.observe(request), 1 if lit else -1, False, request is None, info


if __name__ == "__main__":
    environment = RoutingEnvironment(network="nsfnet", fibers=1, load=70, requests=5000,
                                     assignment="first_fit")
    (observation, info), over = environment.reset(seed=3), False
    while not over:
        first_with_room = int(np.argmax(observation > 0))  # an agent would choose here
        observation, reward, _, over, info = environment.step(first_with_room)
    print("blocking", info["blocking"])
