# Much of the mass lies in a basin that holds a twentieth of the prior.
parameters:
  - {name: u, prior: {type: normal, mean: 0, sd: 1}}
  - {name: w0, prior: {type: normal, mean: 0, sd: 1}}
  - {name: w1, prior: {type: normal, mean: 0, sd: 1}}
  - {name: w2, prior: {type: normal, mean: 0, sd: 1}}
  - {name: w3, prior: {type: normal, mean: 0, sd: 1}}
  - {name: w4, prior: {type: normal, mean: 0, sd: 1}}
  - {name: w5, prior: {type: normal, mean: 0, sd: 1}}
observations: {file: small-basin-7.csv, sd: 0.1}
model:
  type: formula
  expressions:
    - u*(u-3.3)
    - 0.1*(u-3.3)
    - w0 + 0.1*u
    - w1 + 0.1*u
    - w2 + 0.1*u
    - w3 + 0.1*u
    - w4 + 0.1*u
    - w5 + 0.1*u
