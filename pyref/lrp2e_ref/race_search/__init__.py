"""The default search: many designs enter, short anneals thin them out, and the survivors breed."""
