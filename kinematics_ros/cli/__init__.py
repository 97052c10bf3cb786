"""The `kinematics` command."""
