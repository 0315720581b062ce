"""Who is where and when: routes, the ledgers that they are booked in, and undo."""
