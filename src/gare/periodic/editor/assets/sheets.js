// The running map for paper: with a title, without the marks of editing, and with every train's name clear of the others.
import { drawing, palette, shape } from "./elements.js";
import { AXIS, EDGE, Frame, ROW, spread, timeAxis, widthOf } from "./frame.js";
import { layers, outline, trainsInView } from "./map.js";
import { path, state } from "./state.js";
import { hoursAndMinutes, verdict } from "./words.js";

const [WIDTH, HEIGHT, TITLE] = [1100, 660, 26];
const PITCH = 12; // of names that stand upright
const MOST_A_PAGE = 75; // trains that set out from one end
const LEAD = 10; // from a name to its line

const settingOut = (direction) =>
  trainsInView()
    .filter((train) => train.direction === direction && train.start >= state.start)
    .sort((one, other) => one.start - other.start);
const busiest = () => Math.max(settingOut("down").length, settingOut("up").length);
const name = (train, place) =>
  shape("text", { class: "name", "font-size": 10, "font-weight": "bold", fill: palette[train.direction], ...place }, train.name);

// The names at one end of the line, and the height that they take. They lie flat if there is room, or else stand upright.
function namesAtEnd(frame, direction) {
  const trains = settingOut(direction);
  const [edge, away] = direction === "down" ? [EDGE, -1] : [frame.height - EDGE, 1];
  const [xs, longest] = [trains.map(({ start }) => frame.x(start)), Math.max(0, ...trains.map((train) => widthOf(train.name)))];
  const isFlat = xs.every((x, k) => !(xs[k + 1] - x < longest + 6));
  const gap = isFlat ? longest + 6 : PITCH;
  const places = spread(xs, gap, frame.left - LEAD, frame.width - gap / 2);
  const shapes = trains.flatMap((train, k) => {
    const [x, y] = [places[k], edge + away * (LEAD + 2)];
    const upright = { transform: `rotate(-90 ${x} ${y})`, dy: "0.35em", "text-anchor": away < 0 ? "start" : "end" };
    const lead = { d: `M${xs[k]} ${edge}L${x} ${edge + away * LEAD}`, stroke: palette[direction], "stroke-width": 0.5 };
    return [shape("path", lead), name(train, { x, y, ...(isFlat ? { dy: away < 0 ? 0 : "0.7em", "text-anchor": "middle" } : upright) })];
  });
  return { shapes, height: isFlat ? 8 : longest + 2 };
}

// A train that is under way as the sheet begins is named where its line comes in.
function namesAtEdge(frame) {
  const entry = (train) => {
    const order = path(train);
    const next = order.find((k) => train.departures[k] >= state.start) ?? order.at(-1);
    const last = order[order.indexOf(next) - 1];
    const share = Math.min(1, (state.start - train.departures[last]) / (train.arrivals[next] - train.departures[last] || 1));
    return frame.y(last + share * (next - last));
  };
  const trains = trainsInView()
    .filter((train) => train.start < state.start)
    .map((train) => [entry(train), train])
    .sort((one, other) => one[0] - other[0]);
  const ys = spread(trains.map(([y]) => y), PITCH, EDGE + ROW, frame.height - EDGE - ROW);
  return trains.map(([, train], k) => name(train, { x: frame.left + 3, y: ys[k], dy: "0.35em", ...outline }));
}

// The hours in view as one drawing, as wide as its names need.
export function mapSheet() {
  const rows = ROW * state.draft.line.locations.length + 2 * EDGE;
  const frame = new Frame(Math.max(WIDTH, 200 + PITCH * busiest()), Math.max(HEIGHT, rows));
  const [above, below] = ["down", "up"].map((direction) => namesAtEnd(frame, direction));
  const seen = `${hoursAndMinutes(state.start)} to ${hoursAndMinutes(state.start + state.span)}`;
  const title = `${state.draft.file}, ${seen}: ${verdict(state.draft).toLowerCase()}`;
  const [top, foot] = [TITLE + above.height, TITLE + above.height + frame.height + below.height];
  return drawing(
    frame.width,
    foot + AXIS,
    shape("rect", { width: "100%", height: "100%", fill: "white" }),
    shape("text", { x: frame.left, y: 16, "font-size": 14, "font-weight": "bold" }, title),
    shape("g", { transform: `translate(0 ${top})` }, layers(frame, false), above.shapes, below.shapes, namesAtEdge(frame)),
    shape("g", { transform: `translate(0 ${foot})` }, timeAxis(frame)),
  );
}

// The same, cut into as many pages as keep the names readable.
export function mapSheets() {
  const [{ start, span }, pages] = [state, Math.max(1, Math.ceil(busiest() / MOST_A_PAGE))];
  const sheets = Array.from({ length: pages }, (_, page) => {
    Object.assign(state, { start: start + (page * span) / pages, span: span / pages });
    return mapSheet();
  });
  Object.assign(state, { start, span });
  return sheets;
}
