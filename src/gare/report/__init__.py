"""A plan for people: one page that shows it, and the cause of each gap in it."""

from gare.report.causes import Cause, Diagnosis, Explanation, explain
from gare.report.page import write_report

__all__ = ["Cause", "Diagnosis", "Explanation", "explain", "write_report"]
