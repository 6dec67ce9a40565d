"""What the methods need to know about the legs of a track."""
