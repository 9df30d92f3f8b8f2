"""One user's state: the case being edited, runs, links, and the work saved in the browser."""
