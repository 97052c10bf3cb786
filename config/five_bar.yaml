/**:
  ros__parameters:
    task: position
    weights: [1.0, 1.0, 1.0, 1.0]
    home: [2.094395, -1.450894, 1.047198, 1.450894]
