"""What every solver needs from the process: the clock, random numbers, workers and the compiled build."""
