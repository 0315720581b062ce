"""A draft of a station's layout, from an OpenStreetMap extract. `docs/survey.md` describes it.

Places are complex numbers: metres east and north of the station.
"""
