// Where times and locations lie on a map of a given size, and the paper that the trains are drawn on.
import { palette, shape } from "./elements.js";
import { DAY, daysInView, state } from "./state.js";
import { hoursAndMinutes } from "./words.js";

export const AXIS = 20;

export const ROW = 11; // the least height of a location's name
const ROOMY_ROW = 18; // of a map that must scroll anyway
export const EDGE = 18; // above the first location and below the last, for the trains' names
const LONGEST_NAME = 24;
const TICK_WIDTH = 70;
const TICKS = [1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720].map((minutes) => 60 * minutes);

const ruler = Object.assign(document.createElement("canvas").getContext("2d"), {
  font: "11px Helvetica, Arial, sans-serif",
});
export const widthOf = (words) => ruler.measureText(words).width;
const shortened = (name) =>
  [...name].length > LONGEST_NAME ? `${[...name].slice(0, LONGEST_NAME - 1).join("")}…` : name;

export class Frame {
  constructor(width, height) {
    const { locations } = state.draft.line;
    this.width = width;
    const needed = (row) => row * (locations.length - 1) + 2 * EDGE;
    this.height = needed(ROW) <= height ? height : needed(ROOMY_ROW);
    this.left = 22 + Math.ceil(Math.max(...locations.map(({ name }) => widthOf(shortened(name)))));
    this.right = width - 12;
    this.pixelsASecond = (this.right - this.left) / state.span;
    this.ys = locations.map(({ distance }) => EDGE + (distance / locations.at(-1).distance) * (this.height - 2 * EDGE));
  }

  x(time) {
    return Math.round(10 * (this.left + (time - state.start) * this.pixelsASecond)) / 10;
  }

  // Of a location's number, or of a fraction between two.
  y(place) {
    const k = Math.min(Math.floor(place), this.ys.length - 2);
    return Math.round(10 * (this.ys[k] + (place - k) * (this.ys[k + 1] - this.ys[k]))) / 10;
  }

  ticks() {
    const least = TICK_WIDTH / this.pixelsASecond;
    const gap = TICKS.find((seconds) => seconds >= least) ?? DAY * Math.ceil(least / DAY);
    const first = Math.ceil(state.start / gap);
    return Array.from(
      { length: Math.floor((state.start + state.span) / gap) - first + 1 },
      (_, n) => (first + n) * gap,
    );
  }

  band(from, to, first, last, style) {
    const [x, y] = [this.x(from), this.y(first)];
    return shape("rect", { x, y, width: this.x(to) - x, height: this.y(last) - y, ...style });
  }
}

// Stations are solid lines, halts dotted ones, double track is shaded and closures are red.
export function paper(frame, onScreen) {
  const { line, closures, repeats } = state.draft;
  const end = state.start + state.span;
  const closed = { class: "closure", fill: palette.bad, opacity: 0.16 };
  // A printer would make a crisp line one dot wide, and lose a pale one.
  const pen = (stroke) => (onScreen ? { stroke, "shape-rendering": "crispEdges" } : { stroke: palette.soft, "stroke-width": stroke === palette.rule ? 0.35 : 0.6 });
  const rule = (d, stroke, style) => shape("path", { class: "grid", d, ...pen(stroke), ...style });
  return [
    line.single.flatMap((single, k) => (single ? [] : frame.band(state.start, end, k, k + 1, { fill: palette.wash }))),
    frame
      .ticks()
      .map((time) =>
        rule(`M${frame.x(time)} ${EDGE}V${frame.height - EDGE}`, time % DAY ? palette.rule : palette.soft),
      ),
    line.locations.map(({ halt }, k) =>
      rule(`M${frame.left} ${frame.y(k)}H${frame.right}`, palette.station, halt ? { "stroke-dasharray": "1 4" } : {}),
    ),
    closures.flatMap((one) =>
      (one.once && !repeats ? [0] : daysInView(one.start, one.end)).map((day) =>
        frame.band(one.start + day * DAY, one.end + day * DAY, one.first, one.last, closed),
      ),
    ),
  ].flat();
}

// Places in rising order, pushed `gap` apart and kept from `low` to `high`.
export function spread(places, gap, low, high) {
  const [forwards, backwards] = [[...places], [...places]];
  for (let k = 1; k < places.length; k++) forwards[k] = Math.max(forwards[k], forwards[k - 1] + gap);
  for (let k = places.length - 2; k >= 0; k--) backwards[k] = Math.min(backwards[k], backwards[k + 1] - gap);
  return places.map((_, k) =>
    Math.max(low + k * gap, Math.min((forwards[k] + backwards[k]) / 2, high - (places.length - 1 - k) * gap)),
  );
}

// Distances stay true, so names that would overlap are pushed apart and joined to their lines.
export function locationNames(frame) {
  const ys = spread(frame.ys, ROW, EDGE, frame.height - EDGE);
  return state.draft.line.locations.flatMap(({ name, halt }, k) => {
    const y = ys[k];
    const style = halt ? { fill: palette.soft, "font-size": 10, "font-style": "italic" } : {};
    return [
      shape("text", { x: frame.left - 14, y, dy: "0.35em", "text-anchor": "end", ...style }, shortened(name)),
      shape("path", { d: `M${frame.left - 11} ${y}L${frame.left} ${frame.y(k)}`, stroke: palette.station }),
    ];
  });
}

export function timeAxis(frame) {
  const day = shape(
    "text",
    { x: frame.left - 22, y: 11, "text-anchor": "end", fill: palette.soft },
    `day ${1 + Math.floor(state.start / DAY)}`,
  );
  const label = (time) => shape("text", { x: frame.x(time), y: 11, "text-anchor": "middle" }, hoursAndMinutes(time));
  return [
    day,
    ...frame
      .ticks()
      .filter((time) => frame.x(time) < frame.width - 16)
      .map(label),
  ];
}
