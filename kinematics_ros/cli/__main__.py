import sys

from kinematics_ros.cli.main import main

sys.exit(main())
