"""What every solver needs from the process: the clock, signals, random numbers, workers and the compiled build."""
