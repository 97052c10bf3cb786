"""The ROS 2 nodes: the only code that imports ROS. docs/ros.md is their contract."""
