"""A plan for people: one page that shows it, and the cause of each gap in it."""

from gare.report.causes.explainer import explain
from gare.report.causes.findings import Cause, Diagnosis, Explanation
from gare.report.page import write_report

__all__ = ["Cause", "Diagnosis", "Explanation", "explain", "write_report"]
