name: most-free
matrix:
  network: nsfnet
  fibers: 1
  model: [ksp, most_free]
  assignment: [first_fit, middle_fit]
  load: 70
  seed: {from: 1, to: 10}
  requests: 10000
