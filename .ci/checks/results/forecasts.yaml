# Linear, and sampled by chains, so that leave-one-out has a closed form and a chain can be selected.
name: A falling head
parameters:
  - {name: level, prior: {type: normal, mean: 15, sd: 1}}
  - {name: trend, prior: {type: normal, mean: 0, sd: 0.5}}
  - {name: pumping, prior: {type: fixed, value: 1}}
observations:
  - {t: 0, value: 15.2, sd: 0.4, group: early}
  - {t: 1, value: 14.5, sd: 0.4, group: early}
  - {t: 2, value: 14.7, sd: 0.4, group: early}
  - {t: 3, value: 14.1, sd: 0.4, group: early}
  - {t: 4, value: 14.3, sd: 0.4, group: late}
  - {t: 5, value: 13.6, sd: 0.4, group: late}
  - {t: 6, value: 13.4, sd: 0.4, group: late}
  - {t: 7, value: 13.4, sd: 0.4, group: late}
  - {name: soon, t: 8}
  - {name: later, t: 10}
forecasts: [soon, {name: later, below: 12.5}]
model: {type: formula, expression: level + pumping*trend*t}
sampler: {method: hamiltonian-rml, ess: 2000}
