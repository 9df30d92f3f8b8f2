"""Starting and serving: the command, the worker pool, and answers worked out once."""
