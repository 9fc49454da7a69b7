# Four peaks with the same priors: 24 modes.
parameters:
  - {name: m0, prior: {type: uniform, min: 0, max: 12}}
  - {name: m1, prior: {type: uniform, min: 0, max: 12}}
  - {name: m2, prior: {type: uniform, min: 0, max: 12}}
  - {name: m3, prior: {type: uniform, min: 0, max: 12}}
  - {name: a0, prior: {type: normal, mean: 1, sd: 0.7}}
  - {name: a1, prior: {type: normal, mean: 1, sd: 0.7}}
  - {name: a2, prior: {type: normal, mean: 1, sd: 0.7}}
  - {name: a3, prior: {type: normal, mean: 1, sd: 0.7}}
observations: {file: four-peaks.csv, sd: 0.05}
model:
  type: formula
  expression: a0*exp(-2*(x-m0)^2) + a1*exp(-2*(x-m1)^2) + a2*exp(-2*(x-m2)^2) + a3*exp(-2*(x-m3)^2)
