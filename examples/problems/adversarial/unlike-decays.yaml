# Three decays whose priors differ a little: 6 modes of unequal mass.
parameters:
  - {name: k1, prior: {type: lognormal, median: 1, sigma: 2}}
  - {name: k2, prior: {type: lognormal, median: 0.5, sigma: 1.7}}
  - {name: k3, prior: {type: lognormal, median: 0.3, sigma: 2.2}}
  - {name: a1, prior: {type: normal, mean: 1, sd: 1}}
  - {name: a2, prior: {type: normal, mean: 1.2, sd: 0.8}}
  - {name: a3, prior: {type: normal, mean: 0.8, sd: 1}}
observations: {file: unlike-decays.csv, sd: 0.01}
model:
  type: formula
  expression: a1*exp(-k1*t) + a2*exp(-k2*t) + a3*exp(-k3*t)
