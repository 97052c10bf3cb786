"""From some joints to all the others: by continuation, or through every root."""
