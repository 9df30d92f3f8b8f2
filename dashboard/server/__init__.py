"""The server: the `edlab` command, the HTTP routes, the worker pools and the job cache."""
