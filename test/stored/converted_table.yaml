# The chain from "base_link" (here base_link) to "tool0" (here tool0).
# beta turns about y after alpha: it tilts an axis that is not quite parallel to the last.
version: 1
name: every_key
convention: standard
length_unit: m
angle_unit: deg
base: {xyz: [0.01, 0.02, 0], rpy: [0, 0, 0]}
joints:
  - {name: waist, type: revolute, a: 0.05, alpha: -90, d: 0.7, theta: 90, limits: [-130, 130], velocity: 300}
  - {name: lift, type: revolute, a: 0.215, alpha: 0, d: 0, theta: -90, beta: 0.5, limits: [-57.295779513082, 114.591559026165]}
  - {name: level, type: revolute, a: 0.02, alpha: 90, d: 0, theta: 90, mimic: {joint: lift, multiplier: -1.0}}
  - {name: quill, type: prismatic, a: 0, alpha: 0, d: 0, theta: 0, limits: [0, 0.15], velocity: 0.5}
  - {name: joint6, type: revolute, a: 0, alpha: 180, d: 0.0754, theta: 0}
