/**:
  ros__parameters:
    task: pose
    weights: [6.0, 5.0, 4.0, 1.0, 1.0, 0.5]
    home: [0.0, 0.9, -1.3, 0.0, -0.8, 0.0]
