"""What is taken to have happened. The old plan only expected its past, and a change is news."""
