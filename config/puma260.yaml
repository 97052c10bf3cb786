/**:
  ros__parameters:
    task: pose
    weights: [6.0, 5.0, 4.0, 1.0, 1.0, 0.5]
    home: [0.0, -1.0, 3.0, 0.0, -1.2, 0.0]
