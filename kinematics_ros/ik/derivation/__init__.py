"""From geometry to a plan. It runs once per solver."""
