# A line so faint that 'no line' keeps part of the mass, and fits well enough.
parameters:
  - {name: centre, prior: {type: uniform, min: 0, max: 200}}
  - {name: height, prior: {type: loguniform, min: 1.0e-04, max: 100}}
  - {name: base, prior: {type: normal, mean: 0, sd: 5}}
observations: {file: faint-line.csv, sd: 1}
model:
  type: formula
  expression: base + height*exp(-0.5*(x-centre)^2)
