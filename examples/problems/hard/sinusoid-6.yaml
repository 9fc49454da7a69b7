# sinusoid-6-turned before it is turned: it splits into six factors
parameters:
  - {name: x, size: 6, prior: {type: normal, mean: 0, sd: 1}}
observations:
  - {value: 0, sd: 0.2}
  - {value: 0, sd: 0.2}
  - {value: 0, sd: 0.2}
  - {value: 0, sd: 0.2}
  - {value: 0, sd: 0.2}
  - {value: 0, sd: 0.2}
model:
  type: formula
  expressions:
    - sin(2*pi*x[0])
    - sin(2*pi*x[1])
    - sin(2*pi*x[2])
    - sin(2*pi*x[3])
    - sin(2*pi*x[4])
    - sin(2*pi*x[5])
