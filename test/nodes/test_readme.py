import re

import yaml
from ros_helpers import ROOT, start_ik

from kinematics_ros.srv import SolveIK


def test_the_readme_s_first_call_returns_eight_solutions(ros):
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    typed = yaml.safe_load(re.search(r'ros2 service call /solve_ik .*\n +"(.*)"', readme)[1])
    request = SolveIK.Request()
    for part, values in typed["target"]["pose"].items():
        for name, value in values.items():
            setattr(getattr(request.target.pose, part), name, value)
    reply = start_ik(ros, robot=re.search(r"robot:=(\w+)", readme)[1])(request)
    assert len({solution.branch for solution in reply.solutions}) == 8
