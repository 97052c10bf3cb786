"""demo_node and what it shows in RViz."""
