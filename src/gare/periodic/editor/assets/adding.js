// The dialog that adds a train: one that runs non-stop, or a copy of the chosen one.
import { $, once } from "./elements.js";
import { ask } from "./server.js";
import { choose, chosenTrain, reveal, sameSeries, state } from "./state.js";
import { clock } from "./words.js";

const QUARTER = 900;
const form = $("new-train").elements;

function freeName(direction) {
  let number = 1;
  while (state.trains.has(direction[0].toUpperCase() + number)) number++;
  return direction[0].toUpperCase() + number;
}

// A copy is offered as its service's next train; any other train, within the hours in view.
function likelyStart(model) {
  const starts = state.draft.trains.filter((train) => model && sameSeries(train, model)).map((train) => train.start);
  const [last, before] = starts.sort((one, other) => other - one);
  return starts.length > 1 ? 2 * last - before : Math.round((state.start + state.span / 3) / QUARTER) * QUARTER;
}

function suggest() {
  const model = form.pattern.value === "copy" ? chosenTrain() : null;
  form.type.disabled = Boolean(model);
  if (model) form.type.value = model.type;
  form.train.value = freeName(model?.direction ?? form.pattern.value);
  form.time.value = clock(likelyStart(model));
}

$("add").onclick = () => {
  const copy = chosenTrain() ? [new Option(`a copy of ${state.chosen}`, "copy")] : [];
  form.pattern.replaceChildren(...copy, new Option("down, non-stop", "down"), new Option("up, non-stop", "up"));
  form.type.replaceChildren(...state.draft.line.types.map((type) => new Option(type, type)));
  $("not-added").textContent = "";
  suggest();
  $("adding").showModal();
};

form.pattern.onchange = suggest;
$("cancel-add").onclick = () => $("adding").close();

// The second click of a double click that opens the dialog must press nothing in it.
$("adding").addEventListener("click", (event) => event.detail > 1 && event.target.matches("button") && (event.preventDefault(), event.stopPropagation()), true);

$("new-train").onsubmit = once(async () => {
  const pattern = form.pattern.value;
  const model =
    pattern === "copy" ? { copy: true, train: state.chosen } : { direction: pattern, type: form.type.value };
  const notice = await ask("add", { name: form.train.value, time: form.time.value, ...model });
  if (notice.kind === "refused") {
    $("not-added").textContent = notice.text;
    return;
  }
  $("adding").close();
  choose(state.draft.trains.at(-1).name);
  reveal(chosenTrain().start);
});
