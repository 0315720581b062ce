"""The rules that `Schedule.admit` runs, one module each. `schedule/schedule.py` lists them."""
