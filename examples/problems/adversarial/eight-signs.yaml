# Three squares of mixed parameters: 8 modes with unequal basins and masses.
parameters:
  - {name: a, prior: {type: normal, mean: 0.4, sd: 1}}
  - {name: b, prior: {type: normal, mean: -0.3, sd: 1}}
  - {name: c, prior: {type: normal, mean: 0.2, sd: 1}}
observations: {file: eight-signs.csv, sd: 0.03}
model:
  type: formula
  expressions:
    - (a + b/2)^2
    - (b + c/2)^2
    - (c + a/2)^2
