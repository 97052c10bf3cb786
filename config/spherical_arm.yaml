/**:
  ros__parameters:
    task: position
    weights: [4.0, 2.0, 1.0]
    home: [0.0, 1.3, 0.7]
