// The chosen train's panel, where its times are typed.
import { $, html, once } from "./elements.js";
import { askOfChosen, tell } from "./server.js";
import { choose, chosenTrain, inScope, path, reveal, state } from "./state.js";
import { clock, minutes } from "./words.js";

let rowsFor = null; // the name of the train whose rows are in the table
let typing = null; // the answer to the last time that was typed
const fields = new Map(); // by location: its row, and the cells that change

function timeField(k, arrival) {
  const field = html("input", {
    ariaLabel: `${arrival ? "Arrives at" : "Leaves"} ${state.draft.line.locations[k].name}`,
  });
  const giveUp = () => Object.assign(field, { value: field.defaultValue, ariaInvalid: null });
  // A time that is refused stays in its field, and in the way of saving, until it is mended or given up.
  field.onchange = () => {
    const time = field.value;
    typing = askOfChosen("retime", { train: rowsFor, location: k, arrival, time }).then(({ kind }) => {
      if (field.value !== time) return;
      if (kind === "refused") field.ariaInvalid = true;
      else giveUp();
      if (chosenTrain()) reveal(chosenTrain().departures[k]);
    });
  };
  field.onkeydown = ({ key }) => {
    if (key !== "Escape") return;
    if (field.ariaInvalid) tell({ text: "" });
    giveUp();
  };
  return field;
}

function buildRows(train) {
  const order = path(train);
  fields.clear();
  for (const k of order) {
    const { name, halt } = state.draft.line.locations[k];
    const cells = {
      arrival: k === order[0] ? "" : timeField(k, true),
      departure: k === order.at(-1) ? "" : timeField(k, false),
      stop: html("span", {}),
    };
    const row = html(
      "tr",
      { className: halt ? "halt" : "" },
      html("th", { title: name }, name),
      Object.values(cells).map((cell) => html("td", {}, cell)),
    );
    fields.set(k, { row, ...cells });
  }
  $("calls").replaceChildren(...[...fields.values()].map(({ row }) => row));
}

// Rows are kept and filled anew, so that an answer does not take away the field that is being typed in.
function fill(field, time) {
  if (!field) return;
  const [untouched, selected] = [field.value === field.defaultValue, field.selectionEnd > field.selectionStart];
  field.defaultValue = clock(time);
  if (!untouched) return;
  field.value = field.defaultValue;
  if (selected && field === document.activeElement) field.select();
}

// The field whose time was refused, once every typed time has had its answer.
export async function refusedField() {
  await typing;
  return chosenTrain() ? $("calls").querySelector('[aria-invalid="true"]') : null;
}

export function listTrains() {
  const trains = [...state.draft.trains].sort((one, other) => one.start - other.start);
  const options = trains.map(({ name, start }) => new Option(`${name}, ${clock(start)}`, name));
  $("chosen").replaceChildren(new Option("Choose a train", ""), ...options);
}

export function showTrain() {
  const train = chosenTrain();
  $("chosen").value = state.chosen ?? "";
  $("lock").disabled = $("remove").disabled = $("run").hidden = !train;
  $("help").hidden = Boolean(train);
  const count = state.draft.trains.filter(inScope).length;
  const many = count > 1 ? ` ${count}` : "";
  $("lock").textContent = (train?.locked ? "Unlock" : "Lock") + many;
  $("remove").textContent = `Remove${many}`;
  $("about").textContent = "";
  if (!train) return void (rowsFor = null);
  const service = train.service ? `service ${train.service}` : "no service";
  $("about").textContent = `${train.type}, ${train.direction}, ${service}; journey ${clock(train.journey)}`;
  if (rowsFor !== train.name || fields.keys().next().value !== path(train)[0]) buildRows(train);
  rowsFor = train.name;
  for (const [k, { row, arrival, departure, stop }] of fields) {
    fill(arrival, train.arrivals[k]);
    fill(departure, train.departures[k]);
    stop.textContent =
      train.departures[k] === train.arrivals[k] ? "" : minutes(train.departures[k] - train.arrivals[k]);
    row.classList.toggle("chosen", k === state.location);
  }
}

export const showChosenRow = () => fields.get(state.location)?.row.scrollIntoView({ block: "nearest" });

$("chosen").onchange = () => {
  choose($("chosen").value);
  if (chosenTrain()) reveal(chosenTrain().start);
};
$("lock").onclick = once(() => askOfChosen(chosenTrain().locked ? "unlock" : "lock"));
$("remove").onclick = once(() => askOfChosen("remove"));
