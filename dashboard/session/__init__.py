"""One visitor's state: the case being typed, their links, and the work that their browser keeps."""
