"""What is to be solved: an arm, its objective, the thresholds and the request."""
