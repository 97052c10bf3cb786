/**:
  ros__parameters:
    task: pose
    weights: [6.0, 5.0, 10.0, 1.0, 1.0, 0.5]
    home: [0.0, 1.4, 0.8, 0.0, 1.0, 0.0]
