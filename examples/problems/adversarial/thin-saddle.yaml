# One very precise datum leaves a thin curved surface in four dimensions.
parameters:
  - {name: a, prior: {type: normal, mean: 0.3, sd: 1}}
  - {name: c, prior: {type: normal, mean: 0, sd: 1}}
  - {name: b, prior: {type: normal, mean: 0, sd: 1}}
  - {name: d, prior: {type: normal, mean: 0.5, sd: 1}}
observations: {file: thin-saddle.csv, sd: 0.0002}
model:
  type: formula
  expression: a*b + c*d
