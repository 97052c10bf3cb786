/**:
  ros__parameters:
    task: position
    weights: [2.0, 1.0]
    home: [0.5, 0.7]
