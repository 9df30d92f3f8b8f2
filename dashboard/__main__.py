"""`python -P -m dashboard`, which runs `edlab` where pip's commands are not on the path."""

from dashboard.server.launch import main

main()
