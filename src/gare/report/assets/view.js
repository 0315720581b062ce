// The view: a period, and the thing that was asked about. The address holds it, so Back, reload and links work.
"use strict";

const HINT = "Drag across the chart to zoom, and double-click to see it all. Click a train for its route, or a platform for its list.";

const view = { show: null, violation: null };

function subject(begin, end) {
  if (view.violation !== null && plan.violations[view.violation]) return ofViolation(plan.violations[view.violation]);
  const item = named.get(view.show);
  if (!item) return { details: view.show ? nearMatches(view.show) : [note(HINT)], marks: {} };
  if (item.cause) return servicesByName.has(item.id) && !servicesByName.get(item.id).units.length ? ofService(servicesByName.get(item.id)) : ofGap(item);
  if (item.calls) return ofService(item, view.show);
  return item.items ? ofTrack(item, begin, end) : ofTrain(item.id);
}

function nearMatches(query) {
  const { meant, near } = matches(query);
  if (!near.length) return [note(`Nothing is named ${query}.`)];
  const told = (name) => {
    const service = servicesByName.get(name);
    return make("li", "", link(name), service ? `, ${formatTime(service.time)}${service.units.length ? "" : ", cancelled"}` : "");
  };
  return [note(meant.length ? `Which ${query}?` : `Nothing is named ${query}. Near it:`), make("ul", "", ...(meant.length ? meant : near).map(told))];
}

// Draw the view. With no period it is the subject's own, or else stays as it is.
function present(period, travels) {
  const own = period ?? subject(timeline.begin, timeline.end).period ?? [timeline.begin, timeline.end];
  const [begin, end] = own.map(Math.round);
  const { details, marks, rows, lit = [] } = subject(begin, end);
  byId("details").replaceChildren(...details);
  const names = new Set([...lit, ...(marks.train?.legs ?? []).map((leg) => leg.resource)].map((resource) => resource.id));
  for (const shape of document.querySelectorAll("#site [data-resource]")) shape.classList.toggle("chosen", names.has(shape.dataset.resource));
  document.body.classList.toggle("listing", Boolean(marks.track));
  timeline.single(marks);
  timeline.show(begin, end);
  if (travels) scrollToRows(rows ?? []);
}

// As little as brings the first of them into view, and as many of the others as fit with it.
function scrollToRows(rows) {
  const chart = byId("timeline").getBoundingClientRect().top + scrollY;
  const [controls, y] = [byId("controls").offsetHeight, timeline.scales()[1]];
  const first = rows.length ? y(rows[0].top) - TOP - 2 * ROW : 0;
  const last = Math.max(0, ...rows.map((row) => y(row.top + row.rows + 2)));
  const lowest = Math.max(0, y(timeline.rows) + controls - innerHeight); // beyond that the controls would scroll away
  scrollTo(0, chart - controls + Math.max(0, Math.min(last + controls - innerHeight, first, lowest)));
}

function addressOfView() {
  const fields = { from: timeline.begin, to: timeline.end, ...view };
  return `#${new URLSearchParams(Object.entries(fields).filter(([, value]) => value !== null))}`;
}

// Change the view, as a step that Back undoes. `asked` replaces the subject.
function go({ asked, period, travels = false }) {
  if (asked) Object.assign(view, { show: null, violation: null }, asked);
  present(period, travels);
  if (addressOfView() !== location.hash) history.pushState(null, "", addressOfView());
}

// A link may give only a subject or only a period. An address with neither is the view that the page opens on.
function followAddress() {
  const fields = new URLSearchParams(location.hash.slice(1));
  if (location.hash && byId(location.hash.slice(1))) return;
  const period = ["from", "to"].map((name) => Number.parseInt(fields.get(name)));
  Object.assign(view, { show: fields.get("show"), violation: fields.get("violation") });
  present(period[0] < period[1] ? period : fields.size ? null : revisedPeriod(), fields.size > 0);
  if (fields.size) history.replaceState(null, "", addressOfView());
}
