# One way in which a robot fits together, with its actuated joints at given values.

float64[] positions      # radians or metres, in the order of the reply's joint_names
geometry_msgs/Pose pose  # of the tip link, or of the tool, in the base link
float64 distance         # from the seed, as in IKSolution
bool singular            # the actuators no longer hold the mechanism here; never so for an open chain
