/**:
  ros__parameters:
    task: pose
    weights: [4.0, 2.0, 1.0]
    home: [0.2, 0.6, 0.7]
