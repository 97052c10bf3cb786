/**:
  ros__parameters:
    task: position
    weights: [1.0, 1.0, 1.0]
    home: [1.047198, -1.34004, 0.337228]
