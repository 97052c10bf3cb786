/**:
  ros__parameters:
    task: orientation
    weights: [2.0, 1.5, 1.0]
    home: [0.0, 0.8, 0.0]
