import os

# Read when a message module is first imported, here and in every node that a test starts.
os.environ["ROS_PYTHON_CHECK_FIELDS"] = "1"
os.environ["MPLBACKEND"] = "Agg"
