"""`python -P -m dashboard` is `edlab`, for a machine where pip's commands are not on the path."""

from dashboard.server.launch import main

main()
