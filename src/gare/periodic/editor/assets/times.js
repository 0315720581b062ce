// The table of times: a column a train, in blocks that fit a sheet of paper.
import { html } from "./elements.js";
import { path, state } from "./state.js";
import { clock, verdict } from "./words.js";

const COLUMNS = 10;

function block(trains, inConflict) {
  const order = path(trains[0]);
  const row = (className, name, event, cell) =>
    html(
      "tr",
      { className },
      html("th", {}, name),
      html("td", { className: "soft" }, event),
      trains.map((train) => html("td", {}, cell(train))),
    );
  const stations = order.map((k) => {
    const { name, halt } = state.draft.line.locations[k];
    const kind = halt ? "halt" : "";
    const arrives = row(kind, name, "arr", (train) => clock(train.arrivals[k]));
    const leaves = (label) => row(kind, label, "dep", (train) => clock(train.departures[k]));
    if (k === order.at(-1)) return [arrives];
    return trains.some((train) => train.arrivals[k] !== train.departures[k]) ? [arrives, leaves("")] : [leaves(name)];
  });
  const names = trains.map(({ name }) => html("th", { className: inConflict.has(name) ? "conflict" : "" }, name));
  return html(
    "table",
    { className: "times" },
    html("caption", {}, `${state.draft.file}, ${trains[0].direction} trains: ${verdict(state.draft).toLowerCase()}`),
    html("thead", {}, html("tr", {}, html("th", { colSpan: 2 }), names)),
    html("tbody", {}, row("", "Service", "", (train) => train.service || "–")),
    stations.map((rows) => html("tbody", {}, rows)),
    html("tbody", {}, row("", "Journey", "", (train) => clock(train.journey))),
  );
}

export function timeTables() {
  const inConflict = new Set(state.draft.conflicts.flatMap((conflict) => conflict.trains));
  return ["down", "up"].flatMap((direction) => {
    const trains = state.draft.trains
      .filter((train) => train.direction === direction)
      .sort((one, other) => one.start - other.start);
    return Array.from({ length: Math.ceil(trains.length / COLUMNS) }, (_, n) =>
      block(trains.slice(n * COLUMNS, (n + 1) * COLUMNS), inConflict),
    );
  });
}
