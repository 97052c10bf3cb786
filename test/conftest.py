import os
import sys
from pathlib import Path

# Not pytest's `pythonpath` setting, which Humble's pytest 6.2 lacks.
sys.path[:0] = [str(Path(__file__).parents[1] / folder) for folder in ("test/support", "scripts")]

# Read when a message module is first imported, here and in every node that a test starts.
os.environ["ROS_PYTHON_CHECK_FIELDS"] = "1"
os.environ["MPLBACKEND"] = "Agg"
