"""The application's factory, and the processes that run it: waitress, WSGI and the worker."""
