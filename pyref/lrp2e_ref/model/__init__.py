"""Problems, plans and what they cost."""
