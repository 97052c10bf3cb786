"""Branch labels, explanations, and the reason for a miss."""
