# Three lines that can swap roles, though neither names nor order say how: 6 modes.
parameters:
  - {name: red, prior: {type: uniform, min: 0, max: 12}}
  - {name: green, prior: {type: uniform, min: 0, max: 12}}
  - {name: blue, prior: {type: uniform, min: 0, max: 12}}
  - {name: base, prior: {type: normal, mean: 0, sd: 1}}
  - {name: tall, prior: {type: normal, mean: 1, sd: 1}}
  - {name: wide, prior: {type: normal, mean: 1, sd: 1}}
  - {name: deep, prior: {type: normal, mean: 1, sd: 1}}
observations: {file: unrelated-names.csv, sd: 0.05}
model:
  type: formula
  expression: base + tall/(1+9*(x-green)^2) + wide/(1+9*(x-red)^2) + deep/(1+9*(x-blue)^2)
