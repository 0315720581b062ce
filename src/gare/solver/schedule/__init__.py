"""The plan in the making, and its other forms: records, snapshots and the events of a plan."""
