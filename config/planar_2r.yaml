/**:
  ros__parameters:
    task: position
    weights: [2.0, 1.0]
    home: [0.3, 1.2]
