/**:
  ros__parameters:
    task: pose
    weights: [10.0, 4.0, 2.0, 1.0]
    home: [0.5, -0.7, 1.7, 0.0]
