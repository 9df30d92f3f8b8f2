"""The worked solution: lambda iteration step by step, as a textbook sets it out."""
