/**:
  ros__parameters:
    task: pose
    weights: [6.0, 5.0, 4.0, 1.0, 1.0, 0.5]
    home: [0.0, -0.7, 0.4, 0.0, -0.6, 0.0]
