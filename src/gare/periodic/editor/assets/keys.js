// The keyboard.
import { $ } from "./elements.js";
import { allowed, cancelDrag } from "./pointer.js";
import { askOfChosen } from "./server.js";
import { choose, chosenTrain, state, stations, step } from "./state.js";

const press = (id) => () => $(id).click();

let nudges = 0; // that wait for their verdict

// A key that is held down repeats no faster than the verdicts come, so that the train stops when it is let go.
async function nudge(seconds, repeat) {
  if (repeat && nudges) return;
  nudges++;
  await askOfChosen("move", { location: state.location, seconds: allowed(state.location, seconds) || seconds });
  nudges--;
}

// To the next station up or down the map.
function walk(way) {
  const beyond = stations(chosenTrain()).filter((k) => (k - state.location) * way > 0);
  if (beyond.length) choose(state.chosen, way > 0 ? Math.min(...beyond) : Math.max(...beyond));
}

function meaning({ key, ctrlKey, metaKey, shiftKey, altKey, repeat, target }) {
  const typing = target.matches("input");
  const letter = key.toLowerCase();
  if (altKey) return null;
  if (ctrlKey || metaKey) {
    if (letter === "s") return () => ($("save").focus(), $("save").click()); // leaving a field sends what it holds
    if (typing && target.value !== target.defaultValue) return null;
    return { z: press(shiftKey ? "redo" : "undo"), y: press("redo") }[letter];
  }
  if (typing || target.matches("select")) return null;
  if (letter.startsWith("arrow") && target.closest("#findings, #summary, #times")) return null; // those lists scroll
  const ofTrain = {
    arrowleft: () => nudge(shiftKey ? -1 : -step(), repeat),
    arrowright: () => nudge(shiftKey ? 1 : step(), repeat),
    arrowup: () => walk(-1),
    arrowdown: () => walk(1),
    l: press("lock"),
    delete: press("remove"),
    escape: () => cancelDrag() || choose(null),
  };
  return { "+": press("zoom-in"), "-": press("zoom-out"), ...(chosenTrain() ? ofTrain : {}) }[letter];
}

addEventListener("keydown", (event) => {
  const action = state.draft && event.key && !document.querySelector("dialog[open], .mending") && meaning(event);
  if (!action) return;
  event.preventDefault();
  action();
});
