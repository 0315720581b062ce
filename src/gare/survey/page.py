"""The page on which a draft is checked: its tracks, its cut, its routes and its doubts."""

from importlib.resources import files

import jinja2

from gare import __version__
from gare.builder.platforms import natural
from gare.survey.draft import StationDraft
from gare.survey.files import ATTRIBUTION
from gare.survey.network import TrackStretch
from gare.survey.throats import BEYOND, Role, ThroatEnd

MARGIN = 150  # metres that are drawn round the cut


def page_text(draft: StationDraft) -> str:
    """The drawing is turned so that side A is on the left."""

    def point(place: complex) -> tuple[float, float]:
        return round((place / draft.axis).real, 1), round(-(place / draft.axis).imag, 1)

    def points(nodes: list[int]) -> list[tuple[float, float]]:
        return [point(draft.rails.places[node]) for node in nodes]

    marks = {end: _mark(draft, end) for end in draft.ends}
    reach = max(map(abs, marks.values())) + 2 * MARGIN
    near = (each for each in draft.network.stretches() if min(abs(draft.rails.places[n]) for n in each.nodes) < reach)
    numbers: dict[TrackStretch, int] = {}
    for stretch in near:
        numbers[stretch] = numbers.get(stretch.back, len(numbers))
    roles = {numbers[end.stretch]: end.role.name.lower() for end in draft.ends}
    roles |= {numbers[each]: "platform" for track in draft.platforms for each in track.stretches}
    used = {numbers[each] for route in draft.routes for each in route.way}
    routes = sorted(draft.routes, key=lambda each: (each.origin.side, *(natural(end.name) for end in each[:2])))
    data = {
        "tracks": {
            n: (roles.get(n) or ("used" if n in used else "other"), points(s.nodes)) for s, n in numbers.items()
        },
        "ends": [(end.name, end.role.name.lower(), *point(at)) for end, at in marks.items()],
        "sections": [
            (name, *points([node])[0], node in draft.network.unknown_slips) for node, name in draft.sections.items()
        ],
        "routes": [
            (
                each.origin.side,
                each.origin.name,
                each.destination.name,
                [draft.sections[node] for node in each.junctions],
                each.seconds,
                [numbers[s] for s in each.way],
            )
            for each in routes
        ],
        "north": point(1j),
        "margin": MARGIN,
    }
    assets = files("gare.survey")
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True)
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    return environment.from_string((assets / "page.html.j2").read_text("utf-8")).render(
        name=draft.place.name,
        doubts=list(draft.doubts()),
        data=data,
        script=(assets / "page.js").read_text("utf-8"),
        attribution=ATTRIBUTION,
        version=__version__,
    )


def _mark(draft: StationDraft, end: ThroatEnd) -> complex:
    """Where its name stands: for a line's track at the cut, and for another at its middle."""
    stretch = next(
        (track.stretches[len(track.stretches) // 2] for track in draft.platforms if track.name == end.name), end.stretch
    )
    left = min(BEYOND, stretch.length) if end.role is Role.LINE else stretch.length / 2
    for at, length in enumerate(stretch.lengths):
        start, finish = (draft.rails.places[node] for node in stretch.nodes[at : at + 2])
        if left <= length:
            return start + (finish - start) * left / (length or 1)
        left -= length
    return draft.rails.places[stretch.nodes[-1]]
