"""Pictures of robots. Matplotlib is imported only when one is made."""
