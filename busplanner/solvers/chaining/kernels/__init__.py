"""The compiled moves of the search for few vehicles."""
