"""Solutions and a scene to free solutions. Only a solver with a scene imports this."""
