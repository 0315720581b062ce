"""The station solver: from an `Instance` to a `Plan`."""
