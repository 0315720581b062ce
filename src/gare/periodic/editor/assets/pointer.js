// The pointer on the map: dragging a train, a departure or the paper, and the wheel.
import { $ } from "./elements.js";
import { screenFrame } from "./map.js";
import { askOfChosen } from "./server.js";
import { announce, choose, chosenTrain, inScope, look, path, state, step, zoom } from "./state.js";

const CLICK = 3; // pixels that a click may slip

const map = $("map");
let hold = null;

// No train may leave a station before it arrives, or set out before 00:00.
function mostEarlier(k) {
  const spare = (train) => (k === path(train)[0] ? train.start : Math.max(train.departures[k] - train.arrivals[k], 0));
  return state.draft.trains.filter(inScope).reduce((least, train) => Math.min(least, spare(train)), Infinity);
}

export const allowed = (k, seconds) => Math.max(seconds, -mostEarlier(k));

export function cancelDrag() {
  if (!hold) return false;
  hold = state.drag = null;
  announce("view");
  return true;
}

map.onpointerdown = (event) => {
  if (event.button || event.target === map) return; // the latter is its scroll bar
  const { train, location } = event.target.dataset;
  hold = { train, x: event.clientX, start: state.start, pixelsASecond: screenFrame().pixelsASecond, moved: false };
  map.setPointerCapture(event.pointerId);
  event.preventDefault(); // its target is about to be drawn anew, and could not pass the focus on
  map.focus({ preventScroll: true });
  if (train !== undefined) choose(train, location === undefined ? undefined : Number(location));
};

map.onpointermove = (event) => {
  if (!hold || !(hold.moved ||= Math.abs(event.clientX - hold.x) > CLICK)) return;
  const seconds = (event.clientX - hold.x) / hold.pixelsASecond;
  if (hold.train === undefined) return look(hold.start - seconds);
  if (!chosenTrain()) return cancelDrag();
  const corner = map.firstChild.getBoundingClientRect();
  const pointer = { x: event.clientX - corner.left, y: event.clientY - corner.top };
  state.drag = {
    location: state.location,
    seconds: allowed(state.location, Math.round(seconds / step()) * step()),
    ...pointer,
  };
  announce("view");
};

map.onpointerup = () => {
  if (!hold) return;
  if (hold.train === undefined && !hold.moved) choose(null);
  if (!hold.moved || !state.drag?.seconds) return cancelDrag();
  hold = null;
  askOfChosen("move", { location: state.drag.location, seconds: state.drag.seconds });
};

map.onpointercancel = cancelDrag;

map.addEventListener(
  "wheel",
  (event) => {
    const sideways = event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY);
    if (!sideways && !event.ctrlKey && map.scrollHeight > map.clientHeight) return; // a long line scrolls
    event.preventDefault();
    if (hold) return;
    const { left, right, pixelsASecond } = screenFrame();
    if (sideways) look(state.start + (event.deltaX || event.deltaY) / pixelsASecond);
    else zoom(Math.exp(event.deltaY / 500), (event.clientX - map.getBoundingClientRect().left - left) / (right - left));
  },
  { passive: false },
);
