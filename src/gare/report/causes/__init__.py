"""Why a plan leaves a departure uncovered or a train out."""

from gare.report.causes.explainer import explain
from gare.report.causes.findings import Cause, Diagnosis, Explanation

__all__ = ["Cause", "Diagnosis", "Explanation", "explain"]
