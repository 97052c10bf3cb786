"""What a mechanism is: its joints and loops, its assemblies, and the freedoms that they show."""
