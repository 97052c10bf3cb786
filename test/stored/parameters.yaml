/**:
  ros__parameters:
    robot: scara
    xacro_args: ""
    robot_description: ""
    frame_prefix: left/
    base_link: base_link
    tip_link: tool0
    task: position
    weights: [4.0, 3.0, 2.0, 1.0]
    home: [0.1, -0.5, 1.2, 0.3]
    position_tolerance: 1.0e-4
    orientation_tolerance: 1.0e-3
    tf_timeout: 0.25
    publish_frequency: 50.0
    ignore_timestamp: true
