// The page: what is drawn when, and the buttons along its top.
import "./adding.js";
import "./keys.js";
import { $, html, once } from "./elements.js";
import { listConflicts, listJourneys } from "./findings.js";
import { drawMap } from "./map.js";
import { recall, remember } from "./memory.js";
import { drawOverview } from "./overview.js";
import { ask, load, stopMending, tell } from "./server.js";
import { mapSheet, mapSheets } from "./sheets.js";
import { announce, lookAtAll, on, state, zoom } from "./state.js";
import { timeTables } from "./times.js";
import { listTrains, refusedField, showChosenRow, showTrain } from "./train.js";
import { verdict } from "./words.js";

const SETTLING = 200; // milliseconds after the map has moved, until the list of conflicts follows

function showHeader() {
  const { file, unsaved, conflicts, canUndo, canRedo } = state.draft;
  document.title = `${unsaved ? "• " : ""}${file} – gare`;
  $("file").textContent = file;
  $("verdict").textContent = verdict(state.draft);
  $("verdict").classList.toggle("bad", conflicts.length > 0);
  $("saved").textContent = unsaved ? "Unsaved changes" : "";
  $("undo").disabled = !canUndo;
  $("redo").disabled = !canRedo;
}

function showTimes() {
  $("times").replaceChildren(...($("times").hidden ? [] : timeTables()));
}

function switchTo(map) {
  $("chart").hidden = $("zoom").hidden = !map;
  $("times").hidden = map;
  $("show-map").ariaPressed = map;
  $("show-times").ariaPressed = !map;
  showTimes();
}

async function mend() {
  const waiting = (yes) => {
    document.body.classList.toggle("mending", yes);
    $("mend").disabled = yes;
    $("stop").hidden = !yes;
  };
  waiting(true);
  tell({ text: "Mending…" });
  await ask("mend");
  waiting(false);
}

function askAboutTheFile() {
  $("changed").returnValue = "";
  $("changed").showModal();
}

async function save(overwrite) {
  const field = await refusedField();
  if (field) {
    field.focus();
    const text = `Not saved: "${field.value}" was not taken for "${field.ariaLabel}". Correct it, or give it up with Esc.`;
    return tell({ text, kind: "refused" });
  }
  const { kind } = await ask("save", { overwrite });
  if (kind === "changed-on-disk") {
    askAboutTheFile();
  } else if (kind === "done" && state.draft.conflicts.length) {
    tell({ text: `Saved, with ${verdict(state.draft)}.` });
  }
}

function saveMap() {
  const href = URL.createObjectURL(
    new Blob([new XMLSerializer().serializeToString(mapSheet())], { type: "image/svg+xml" }),
  );
  html("a", { href, download: `${state.draft.file.replace(/\.[^.]*$/, "")}.svg` }).click();
}

let following;
for (const show of [showHeader, listConflicts, listJourneys, listTrains, showTrain, showTimes, drawMap, drawOverview])
  on("draft", show);
for (const show of [showTrain, showChosenRow, drawMap]) on("choice", show);
for (const show of [drawMap, drawOverview]) on("view", show);
on("view", () => {
  clearTimeout(following);
  if (!state.drag)
    following = setTimeout(() => $("findings").matches(":hover, :focus-within") || listConflicts(), SETTLING);
});

const opening = await load();
switchTo(recall());
addEventListener("pagehide", remember);
new ResizeObserver(() => announce("view")).observe($("map"));

$("undo").onclick = () => ask("undo");
$("redo").onclick = () => ask("redo");
$("mend").onclick = once(mend);
$("stop").onclick = stopMending;
$("save").onclick = () => save(false);
$("svg").onclick = saveMap;
$("print").onclick = () => print();
$("show-map").onclick = () => switchTo(true);
$("show-times").onclick = () => switchTo(false);
$("zoom-in").onclick = () => zoom(1 / 1.5);
$("zoom-out").onclick = () => zoom(1.5);
$("whole").onclick = lookAtAll;
$("scope").onchange = () => announce("choice");
$("changed").onclose = () => {
  if ($("changed").returnValue === "save") save(true);
  if ($("changed").returnValue === "reload") ask("reload");
};

addEventListener("beforeprint", () => $("sheet").replaceChildren(...($("times").hidden ? mapSheets() : timeTables())));
addEventListener("afterprint", () => $("sheet").replaceChildren());
addEventListener("beforeunload", (event) => {
  if (state.draft.unsaved) event.preventDefault();
});
if (opening.kind === "changed-on-disk") {
  if (state.draft.unsaved) askAboutTheFile();
  else if ((await ask("reload")).kind === "done") tell({ text: "The file has changed on disk, and is shown as it is now." });
}
document.body.classList.add("ready");
