# Any of three heavy-tailed sources may explain one total: a ridge with three arms.
parameters:
  - {name: p, prior: {type: student-t, df: 1, location: 0, scale: 0.1}}
  - {name: q, prior: {type: student-t, df: 1, location: 0, scale: 0.2}}
  - {name: r, prior: {type: student-t, df: 1, location: 0, scale: 0.05}}
observations: {file: three-arms.csv, sd: 0.3}
model:
  type: formula
  expression: p + q + r
