# One line is fitted to data that hold two: two needles, and no symmetry to link them.
parameters:
  - {name: centre, prior: {type: uniform, min: 0, max: 200}}
  - {name: height, prior: {type: loguniform, min: 1.0e-04, max: 100}}
  - {name: base, prior: {type: normal, mean: 0, sd: 5}}
observations: {file: one-of-two-lines.csv, sd: 1}
model:
  type: formula
  expression: base + height*exp(-0.5*(x-centre)^2)
