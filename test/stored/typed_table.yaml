version: 1
name: every_key
convention: modified
length_unit: mm
angle_unit: deg
base: {xyz: [10, 20, 0.3 m], rpy: [0, 0, pi/2]}
joints:
  - {name: waist, d: 400, limits: [-130, 130], velocity: 300}
  - {name: lift, a: 50, alpha: -90, theta: -90°, limits: [-1 rad, 2 rad]}
  - {name: level, a: (400 + 30) / 2, beta: 0.5, mimic: {joint: lift, multiplier: -1, offset: 90}}
  - {type: fixed, a: 20, alpha: 90}
  - {name: quill, type: prismatic, d: 1 in, limits: [0, 0.15 m], velocity: 500}
  - {}
tool: {xyz: [0, 0, 50], rpy: [180, 0, 0]}
