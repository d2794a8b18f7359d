"""What steers a search from outside: the random stream and the budget."""
