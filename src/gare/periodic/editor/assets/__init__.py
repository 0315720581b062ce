"""The page. It draws and asks; every change is made and judged in Python."""
