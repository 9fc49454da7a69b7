# Two steps at unknown times, which have no slope and can swap roles.
parameters:
  - {name: t1, prior: {type: uniform, min: 0, max: 20}}
  - {name: t2, prior: {type: uniform, min: 0, max: 20}}
  - {name: base, prior: {type: normal, mean: 0, sd: 2}}
  - {name: h1, prior: {type: normal, mean: 0, sd: 2}}
  - {name: h2, prior: {type: normal, mean: 0, sd: 2}}
observations: {file: two-steps.csv, sd: 0.5}
model:
  type: formula
  expression: base + h1*step(t-t1) + h2*step(t-t2)
