"""Why a plan leaves a departure uncovered or a train out."""
