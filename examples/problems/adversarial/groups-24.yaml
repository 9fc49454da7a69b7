# A funnel of 24 groups, with mass at both ends.
parameters:
  - {name: tau, prior: {type: loguniform, min: 1.0e-06, max: 10}}
  - {name: mu, prior: {type: normal, mean: 0, sd: 5}}
  - {name: e0, prior: {type: normal, mean: 0, sd: 1}}
  - {name: e1, prior: {type: normal, mean: 0, sd: 1}}
  - {name: e2, prior: {type: normal, mean: 0, sd: 1}}
  - {name: e3, prior: {type: normal, mean: 0, sd: 1}}
  - {name: e4, prior: {type: normal, mean: 0, sd: 1}}
  - {name: e5, prior: {type: normal, mean: 0, sd: 1}}
  - {name: e6, prior: {type: normal, mean: 0, sd: 1}}
  - {name: e7, prior: {type: normal, mean: 0, sd: 1}}
  - {name: e8, prior: {type: normal, mean: 0, sd: 1}}
  - {name: e9, prior: {type: normal, mean: 0, sd: 1}}
  - {name: e10, prior: {type: normal, mean: 0, sd: 1}}
  - {name: e11, prior: {type: normal, mean: 0, sd: 1}}
  - {name: e12, prior: {type: normal, mean: 0, sd: 1}}
  - {name: e13, prior: {type: normal, mean: 0, sd: 1}}
  - {name: e14, prior: {type: normal, mean: 0, sd: 1}}
  - {name: e15, prior: {type: normal, mean: 0, sd: 1}}
  - {name: e16, prior: {type: normal, mean: 0, sd: 1}}
  - {name: e17, prior: {type: normal, mean: 0, sd: 1}}
  - {name: e18, prior: {type: normal, mean: 0, sd: 1}}
  - {name: e19, prior: {type: normal, mean: 0, sd: 1}}
  - {name: e20, prior: {type: normal, mean: 0, sd: 1}}
  - {name: e21, prior: {type: normal, mean: 0, sd: 1}}
  - {name: e22, prior: {type: normal, mean: 0, sd: 1}}
  - {name: e23, prior: {type: normal, mean: 0, sd: 1}}
observations: {file: groups-24.csv, sd: 1}
model:
  type: formula
  expressions:
    - mu + tau*e0
    - mu + tau*e1
    - mu + tau*e2
    - mu + tau*e3
    - mu + tau*e4
    - mu + tau*e5
    - mu + tau*e6
    - mu + tau*e7
    - mu + tau*e8
    - mu + tau*e9
    - mu + tau*e10
    - mu + tau*e11
    - mu + tau*e12
    - mu + tau*e13
    - mu + tau*e14
    - mu + tau*e15
    - mu + tau*e16
    - mu + tau*e17
    - mu + tau*e18
    - mu + tau*e19
    - mu + tau*e20
    - mu + tau*e21
    - mu + tau*e22
    - mu + tau*e23
