"""Changes to the routes of one level, shared by both methods."""
