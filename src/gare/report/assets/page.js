// What the reader does: find, pick, zoom and print.
"use strict";

const LEGEND = [
  ["■", "platform", "at a platform"], ["■", "parked", "parked"], ["■", "maintenance", "maintenance"],
  ["▨", "closed", "closed"], ["■", "chosen", "chosen"], ["▼", "arrival", "arrival"], ["▲", "departure", "departure"],
  ["∟", "hold", "held from its planned time"], ["◆", "coupling", "junction"], ["◇", "coupling", "disjunction"], ["▢", "bad", "in the way"],
  ...(plan.violations.length ? [["✖", "bad", "violation"]] : []),
  ...(plan.changed.size ? [["■", "changed", "changed train"], ["⬚", "revised", "where it was"]] : []),
];
const MOST_LINKED = 500; // rows of a list whose names are made links

const shortTime = (time) => formatTime(time).replace(/:00$/, "");
const zoomTo = (...period) => go({ period });

const timeline = new Timeline(byId("timeline"), byId("axis"), {
  onPick: (item) => item && pick(item),
  onDrag: zoomTo,
  onMove: (begin, end) => {
    byId("window").textContent = `${formatTime(begin)} to ${formatTime(end)}`;
    [byId("from").value, byId("to").value] = [begin, end].map(shortTime);
  },
});

// Something on the chart: a violation, a gap, a track, or the train of a stay or a move.
function pick(item) {
  const show = item.id ?? item.train?.id ?? item.trains?.[0];
  const asked = item.rule ? { violation: plan.violations.indexOf(item) } : show && { show };
  if (asked) go({ asked, period: [timeline.begin, timeline.end] });
}

function find(query) {
  const { meant } = query ? matches(query) : { meant: [] };
  go({ asked: { show: meant.length === 1 ? meant[0] : query || null }, travels: meant.length === 1 });
}

// 07:00, 7.30, 0700 or d2 07:00. With no day, it is the first such time from `after` on.
function typedTime(field, after) {
  const parts = field.value.trim().match(/^(?:d *(\d+) +)?(\d{1,2})(?:[:.h]?([0-5]\d))?(?::([0-5]\d))?$/i);
  field.setCustomValidity(parts ? "" : "Type a time such as 07:00 or d2 07:00.");
  if (!parts) return Number.NaN;
  const clock = parts[2] * HOUR + (parts[3] ?? 0) * 60 + Number(parts[4] ?? 0);
  return parts[1] ? (parts[1] - 1) * DAY + clock : clock + DAY * Math.max(0, Math.ceil((after - clock) / DAY));
}

function linkRows(table, asked, explained) {
  const rows = document.querySelectorAll(`${table} tbody tr`);
  rows.forEach((row, index) => {
    row.onclick = ({ target }) => target.closest("a") || go({ asked: asked(row, index), travels: true });
    row.onkeydown = (event) => event.key === "Enter" && event.target === row && row.click();
    if (explained && rows.length <= MOST_LINKED) row.lastChild.replaceChildren(...linked(row.lastChild.textContent));
  });
}

byId("legend").append(...LEGEND.map(([symbol, name, meaning]) => {
  const key = make("span", "", symbol);
  key.style.color = colour(name);
  return make("li", "", key, meaning);
}));
linkRows("#changed", (row) => ({ show: row.dataset.name }), false);
linkRows("#gaps", (_, index) => ({ show: plan.gaps[index].id }), true);
linkRows("#deviations", (_, index) => ({ show: plan.deviations[index][0] }), true);
linkRows("#violations", (_, violation) => ({ violation }), true);
for (const shape of document.querySelectorAll("#site [data-resource]")) {
  shape.onclick = () => go({ asked: { show: shape.dataset.resource }, travels: true });
}

byId("find").onsubmit = (event) => {
  event.preventDefault();
  find(byId("search").value.trim());
};
byId("search").oninput = ({ target, inputType }) => {
  const query = target.value.trim();
  byId("names").replaceChildren(...(query ? matches(query).near : []).map((name) => new Option("", name)));
  const wasChosen = !inputType || inputType === "insertReplacementText"; // from the list, not typed
  if (wasChosen || !query) find(query);
};
byId("period").oninput = () => [byId("from"), byId("to")].forEach((field) => field.setCustomValidity(""));
byId("period").onsubmit = (event) => {
  event.preventDefault();
  const begin = typedTime(byId("from"), Math.max(0, Math.floor(timeline.begin / DAY)) * DAY);
  const end = typedTime(byId("to"), begin + 1);
  if (end <= begin) byId("to").setCustomValidity("The period must end after it begins.");
  if (event.target.reportValidity()) zoomTo(begin, end);
};
byId("zoom").onclick = ({ target: { dataset } }) => {
  if (dataset.pan) zoomTo(...timeline.zoomed(timeline.span, Number(dataset.pan)));
  if (dataset.span) zoomTo(...timeline.zoomed(Number(dataset.span) || plan.horizon));
};
byId("cause")?.addEventListener("change", ({ target }) => {
  for (const row of document.querySelectorAll("#gaps tbody tr")) row.hidden = target.value && row.dataset.cause !== target.value;
});
byId("revised")?.addEventListener("click", () => zoomTo(...revisedPeriod()));
byId("save").onclick = () => save(timeline.element.firstChild, "occupancy.svg");
byId("print").onclick = () => print();

// A platform's list is printed under the platforms' rows alone.
function crop(isPrinting) {
  timeline.lastRow = isPrinting && timeline.track?.kind === "platform" ? (timeline.headings[1]?.top ?? timeline.rows) - 0.3 : null;
  timeline.draw();
}
addEventListener("beforeprint", () => crop(true));
addEventListener("afterprint", () => crop(false));

new ResizeObserver(() => byId("occupancy").style.setProperty("--controls", `${byId("controls").offsetHeight}px`)).observe(byId("controls"));
keepDrawn(byId("coverage"), () => drawCoverage(byId("coverage"), (day) => go({ period: [day * DAY, (day + 1) * DAY], travels: true })));
if (plan.history.length) keepDrawn(byId("history"), () => drawHistory(byId("history")));
history.scrollRestoration = "manual";
addEventListener("popstate", followAddress);
present(revisedPeriod(), false);
if (location.hash) followAddress();
document.body.classList.add("ready");
