"""From a plan and a target to ranked solutions. The kernel mirrors it."""
