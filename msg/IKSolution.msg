# One joint configuration that reaches a target.

float64[] positions        # radians or metres, in the order of the reply's joint_names
float64 distance           # sqrt(sum(weight * (position - seed)^2))
string branch              # such as "left up flip"; empty where the arm has no such label
bool singular              # the arm loses a direction of motion here
float64 position_error     # metres
float64 orientation_error  # radians
