# A decay whose outputs are rounded to the size of the sd.
parameters:
  - {name: a, prior: {type: lognormal, median: 4, sigma: 0.5}}
  - {name: k, prior: {type: lognormal, median: 0.5, sigma: 0.5}}
observations: {file: rounded-decay.csv, sd: 0.1}
model:
  type: formula
  expression: floor(10*a*exp(-k*t) + 0.5)/10
