"""What the data folder keeps, and how. It knows nothing of HTTP or the queue."""
