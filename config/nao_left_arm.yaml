/**:
  ros__parameters:
    task: pose
    weights: [4.0, 4.0, 2.0, 2.0, 1.0]
    home: [0.8, 0.4, -1.0, -0.9, 0.3]
