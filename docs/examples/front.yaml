# The decision of docs/bic-by-hand.md. With one wavelength, an arc's free channels are its fibers.
matrix:
  network:
    name: four-ways
    wavelengths: 1
    links:
      - {between: [s, t], fibers: 1}
      - {between: [s, a], fibers: 4}
      - {between: [a, t], fibers: 4}
      - {between: [s, b], fibers: 10}
      - {between: [b, c], fibers: 10}
      - {between: [c, t], fibers: 10}
      - {between: [s, d], fibers: 25}
      - {between: [d, e], fibers: 25}
      - {between: [e, f], fibers: 25}
      - {between: [f, g], fibers: 25}
      - {between: [g, t], fibers: 25}
  demands: {among: [s, t]}
  unidirectional_ratio: 1
  requests: 1
