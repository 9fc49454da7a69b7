# A tone sampled too slowly: five aliases with small basins, among many poor modes.
parameters:
  - {name: f, prior: {type: loguniform, min: 2.0e-01, max: 5}}
  - {name: a, prior: {type: normal, mean: 0, sd: 2}}
  - {name: b, prior: {type: normal, mean: 0, sd: 2}}
observations: {file: aliased-tone.csv, sd: 0.5}
model:
  type: formula
  expression: a*sin(2*pi*f*t) + b*cos(2*pi*f*t)
