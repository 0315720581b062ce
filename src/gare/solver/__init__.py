"""The station solver. `call.py` wires its parts together, and `docs/architecture.md` has its layers."""
