# A joint configuration that reaches a target, but collides. Never send it to a robot.

float64[] positions  # radians or metres, in the order of the reply's joint_names
float64 distance     # from the seed, as in IKSolution
string branch
string[2] bodies     # two links or obstacles that touch; a marker's name is "namespace/id"
