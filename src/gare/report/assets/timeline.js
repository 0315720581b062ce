// The occupancy chart. Tracks, yards and track groups share one time axis; only the window in view is drawn.
"use strict";

const ROW = 13; // pixels
const YARD_ROWS = 4;
const STRIPS = 170; // across the window, in which moves are counted
const SHADES = 10;
const MOST_MARKS = 1200; // more would hide the stays
const SINGLE_MOVES = 6 * HOUR; // in a narrower window, moves are drawn one by one
const STEPS = [1, 5, 10, 30, 60, 120, 300, 600, 900, 1800, ...[1, 2, 3, 6, 12, 24, 48, 168, 672].map((n) => n * HOUR)];
const SECTIONS = [
  ["platform", "Platforms"], ["single track", "Sidings"], ["facility", "Facilities"],
  ["yard", "Yards"], ["track group", "Track groups"],
];

const stepFor = (span, most) => STEPS.find((step) => span / step <= most) ?? span / most;
const ofKind = (kind) => plan.resources.filter((resource) => resource.kind === kind);
const wholeRow = ({ top, rows }) => ({ middle: top + rows / 2, height: rows - 0.16 });

class Timeline {
  constructor(element, onPick, onMove) {
    Object.assign(this, { element, onMove, begin: 0, end: plan.horizon, train: null, focus: null });
    this.placeRows();
    this.placeItems();
    element.style.height = `${this.rows * ROW + 50}px`;
    this.ready = this.draw().then(() => {
      element.on("plotly_relayout", () => this.show(...element.layout.xaxis.range));
      element.on("plotly_doubleclick", () => this.show(0, plan.horizon));
    });
    element.onclick = (event) => onPick(this.at(event)?.item);
    element.onmousemove = (event) => {
      const hit = event.buttons ? null : this.at(event);
      showTooltip(event, hit?.describe(hit.item));
    };
    element.onmouseleave = showTooltip;
  }

  // The topmost item under the pointer.
  at({ clientX, clientY }) {
    const area = this.element.querySelector(".nsewdrag").getBoundingClientRect();
    const time = this.begin + (this.span * (clientX - area.x)) / area.width;
    const row = (this.rows * (clientY - area.y)) / area.height;
    if (time < this.begin || time > this.end) return null;
    for (const pixels of [0, 3]) {
      for (const { items, describe } of this.layers.filter((layer) => layer.describe).reverse()) {
        const item = items.find((item) => {
          const slack = ((item.time === undefined ? pixels : 3) * this.span) / area.width;
          const during = (item.time ?? item.begin) - slack <= time && time <= (item.time ?? item.end) + slack;
          return during && Math.abs(row - item.middle) <= (item.height ?? 1) / 2 + pixels / ROW;
        });
        if (item) return { item, describe };
      }
    }
    return null;
  }

  placeRows() {
    this.headings = [];
    this.rows = 1.4; // the first is for what is not covered
    for (const [kind, title] of SECTIONS.filter(([kind]) => ofKind(kind).length)) {
      this.headings.push({ title, kind, top: this.rows });
      this.rows += 1.5;
      for (const resource of ofKind(kind)) {
        Object.assign(resource, { top: this.rows, rows: kind === "yard" ? YARD_ROWS : 1, items: [] });
        this.rows += resource.rows + (kind === "yard" ? 0.4 : 0);
      }
      this.rows += 0.3;
    }
  }

  placeItems() {
    for (const item of [...plan.stays, ...plan.moves]) item.resource.items.push(item);
    for (const use of plan.closures) Object.assign(use, wholeRow(use.resource));
    for (const resource of plan.resources) {
      if (resource.kind === "yard") {
        resource.fill = fillOf(resource.items, plan.closures.filter((use) => use.resource === resource));
        resource.peak = resource.fill.reduce((most, step) => Math.max(most, step.own + step.imposed), 0);
        for (const stay of resource.items) Object.assign(stay, wholeRow(resource), { height: 0.84 });
      }
    }
    for (const gap of plan.gaps) gap.middle = 0.7;
    for (const each of plan.violations) each.middle = each.resource ? wholeRow(each.resource).middle : 0.7;
  }

  // Only what is in view takes a lane, so that bars grow as the window narrows.
  placeView() {
    for (const resource of plan.resources.filter(({ kind }) => kind !== "yard")) {
      for (const item of resource.items) Object.assign(item, wholeRow(resource));
      assignLanes(this.inView(resource.items));
    }
    this.operations = this.inView(this.inView(plan.stays).flatMap((stay) => stay.operations.map((each) => (
      { ...each, time: each.begin, middle: stay.middle, height: stay.height, train: stay.train, stay }
    ))));
  }

  show(begin, end) {
    const span = Math.max(10, end - begin);
    Object.assign(this, { begin, end: begin + span });
    return this.draw();
  }

  // The same middle with another span, moved by so many half spans, and kept within the horizon.
  zoom(span, shift = 0) {
    span = Math.min(span, plan.horizon);
    const begin = (this.begin + this.end - span + shift * span) / 2;
    const kept = Math.max(0, Math.min(begin, plan.horizon - span));
    return this.show(kept, kept + span);
  }

  get span() { return this.end - this.begin; }

  inView(items) {
    return items.filter((item) => (item.end ?? item.time) >= this.begin && (item.begin ?? item.time) <= this.end);
  }

  draw() {
    this.onMove(this.begin, this.end);
    this.placeView();
    this.layers = [this.groups(), this.yards(), this.tracks(), this.route(), this.labels(), this.marks()].flat();
    const traces = this.layers.map((layer) => layer.trace).filter((trace) => trace?.x.length);
    const config = {
      responsive: true, displaylogo: false, doubleClick: false, showTips: false, showAxisRangeEntryBoxes: false,
      modeBarButtons: [["zoom2d", "pan2d", "toImage"]], toImageButtonOptions: { format: "svg", filename: "occupancy" },
    };
    return Plotly.react(this.element, traces, this.layout(), config);
  }

  tracks() {
    const onTrack = (item) => item.resource.kind !== "yard";
    const least = this.span / this.element.clientWidth / 2; // half a pixel
    const stays = this.inView(plan.stays).filter(onTrack).map((stay) => (
      { ...stay, stay, end: Math.max(stay.end, stay.begin + least) }
    ));
    const describe = ({ stay }) => stayTooltip(stay);
    const hatched = { fillpattern: { shape: "/", size: 4, solidity: 0.35, fgcolor: colour("closed"), bgcolor: "white" } };
    const closures = this.inView(plan.closures).filter(onTrack);
    return [
      boxes("closed", closures, hatched, (use) => [`${use.resource.id} closed`, period(use)]),
      boxes("platform", stays.filter((stay) => stay.resource.kind === "platform"), filled("platform"), describe),
      boxes("parked", stays.filter((stay) => stay.resource.kind !== "platform"), filled("parked"), describe),
      boxes("maintenance", this.operations.filter((each) => each.kind === "maintenance"), filled("maintenance")),
      boxes("coupling", this.operations.filter((each) => each.kind.endsWith("junction")), { ...filled("coupling"), opacity: 0.5 }),
    ];
  }

  yards() {
    return ofKind("yard").flatMap((yard) => {
      const steps = this.inView(yard.fill).map((step) => ({ ...step, ...wholeRow(yard) }));
      const area = (name, count) => ({
        name, mode: "none", fill: "toself", ...filled(name),
        x: steps.length ? [steps[0].begin, ...steps.flatMap((step) => [step.begin, step.end]), steps.at(-1).end] : [],
        y: [0, ...steps.flatMap((step) => [count(step), count(step)]), 0].map((trains) => this.level(yard, trains)),
      });
      const describe = (step) => [
        `${yard.id}: ${step.own + step.imposed} of ${yard.capacity}`, step.imposed && `${step.imposed} imposed`, period(step),
      ];
      return [
        { trace: area("yard", (step) => step.own + step.imposed), items: steps, describe },
        { trace: area("imposed", (step) => step.imposed) },
      ];
    });
  }

  level(yard, trains) {
    return yard.top + yard.rows * (1 - trains / Math.max(1, yard.capacity, yard.peak));
  }

  groups() {
    const moves = this.inView(plan.moves);
    if (this.span <= SINGLE_MOVES) {
      const describe = (move) => [
        `${move.trains.join("+") || "An imposed move"} on ${move.resource.id}`, period(move), `${move.gateIn} to ${move.gateOut}`,
      ];
      this.loadScale = "one bar a move; imposed ones in grey";
      return [
        boxes("moves", moves.filter((move) => move.trains.length), filled("load"), describe),
        boxes("imposed moves", moves.filter((move) => !move.trains.length), filled("imposed"), describe),
      ];
    }
    const step = stepFor(this.span, STRIPS);
    const bins = new Map(ofKind("track group").map((group) => [group, new Map()]));
    for (const { resource, begin } of plan.moves) {
      const [bin, counts] = [Math.floor(begin / step), bins.get(resource)];
      counts.set(bin, (counts.get(bin) ?? 0) + 1);
    }
    const cells = this.inView([...bins].flatMap(([group, counts]) => [...counts].map(([bin, count]) => (
      { group, count, begin: bin * step, end: (bin + 1) * step, ...wholeRow(group) }
    ))));
    const most = cells.reduce((most, cell) => Math.max(most, cell.count), 1);
    this.loadScale = `moves in ${step < HOUR ? `${step / 60} min` : `${step / HOUR} h`}; the darkest is ${most}`;
    return Array.from({ length: SHADES }, (_, index) => boxes(
      "load", cells.filter((cell) => Math.ceil((SHADES * cell.count) / most) === index + 1),
      { fillcolor: `rgba(26, 78, 128, ${(index + 1) / SHADES})` },
      (cell) => [`${cell.group.id}: ${cell.count} move${cell.count > 1 ? "s" : ""}`, period(cell)],
    ));
  }

  route() {
    if (!this.train) return [];
    const stops = this.train.legs.filter((leg) => leg.resource.kind !== "track group");
    const crossings = this.train.legs.filter((leg) => !stops.includes(leg)).map((leg) => ({ ...leg, ...wholeRow(leg.resource) }));
    const serviced = this.operations.filter((each) => each.train === this.train && each.kind === "maintenance");
    const line = { color: colour("ink"), width: 1 };
    return [
      boxes("chosen", [...stops, ...crossings], { ...filled("chosen"), line }, stayTooltip),
      boxes("chosen maintenance", serviced, { ...filled("maintenance"), line }),
      {
        trace: {
          name: "route", mode: "lines", line: { ...line, dash: "2px,2px" },
          x: stops.slice(1).flatMap((stop, index) => [stops[index].end, stop.begin, null]),
          y: stops.slice(1).flatMap((stop, index) => [stops[index].middle, stop.middle, null]),
        },
      },
    ];
  }

  // Names, on the stays that have room for one.
  labels() {
    const pixels = (this.element.clientWidth - 100) / this.span;
    const named = this.inView(plan.stays)
      .filter((stay) => stay.height > 0.8 && (stay.resource.kind !== "yard" || stay.train === this.train))
      .map(({ train, begin, end, middle }) => ({ train, middle, begin: Math.max(begin, this.begin), end: Math.min(end, this.end) }))
      .filter((stay) => (stay.end - stay.begin) * pixels > 5.2 * stay.train.id.length + 16);
    const trace = {
      name: "names", mode: "text", textfont: { size: 9 }, text: named.map((stay) => asText(stay.train.id)),
      x: named.map((stay) => (stay.begin + stay.end) / 2), y: named.map((stay) => stay.middle),
    };
    return [{ trace }];
  }

  marks() {
    const size = this.span > DAY / 2 ? 5 : 7;
    this.crowded = this.operations.length > MOST_MARKS;
    const operation = (kind, symbol, name) => marks(
      kind, this.operations.filter((each) => each.kind === kind && !this.crowded), { symbol, size, color: colour(name) },
      (each) => stayTooltip(each.stay),
    );
    const cross = { symbol: "x", size: 11, color: colour("bad"), line: { color: "white", width: 1 } };
    const tick = this.span / this.element.clientWidth / 1.5;
    const gaps = this.inView(plan.gaps).map((gap) => ({ ...gap, begin: gap.time - tick, end: gap.time + tick, height: 0.9 }));
    return [
      operation("junction", "diamond", "coupling"),
      operation("disjunction", "diamond-open", "coupling"),
      operation("arrival", "triangle-down", "arrival"),
      operation("departure", "triangle-up", "departure"),
      boxes("uncovered", gaps, filled("bad"), (gap) => [`${gap.id}, ${formatTime(gap.time)}`, gap.cause, gap.detail]),
      marks("violations", this.inView(plan.violations), cross, (each) => [`Rule ${each.rule}, ${formatTime(each.time)}`, each.message]),
    ];
  }

  timeAxis() {
    const step = stepFor(this.span, this.element.clientWidth / 75);
    const tickvals = [];
    for (let time = Math.ceil(this.begin / step) * step; time <= this.end; time += step) tickvals.push(time);
    const ticktext = tickvals.map((time) => {
      const [day, clock] = formatTime(time).split(" ");
      return time % DAY === 0 ? `<b>${day}</b>` : clock.slice(0, step < 60 ? 8 : 5);
    });
    return { range: [this.begin, this.end], tickvals, ticktext, tickangle: 0, zeroline: false, gridcolor: colour("rule"), side: "top" };
  }

  layout() {
    const across = (y, line) => ({ type: "line", xref: "paper", x0: 0, x1: 1, y0: y, y1: y, line });
    const note = (y, text, more) => ({ xref: "paper", x: 0, xanchor: "left", y, text, showarrow: false, borderpad: 0, ...more });
    const soft = { size: 10, color: colour("soft") };
    const yards = ofKind("yard");
    const short = (name) => asText(name.length > 22 ? `${name.slice(0, 10)}…${name.slice(-11)}` : name);
    const rows = [
      [0.7, "not covered"],
      ...plan.resources.map((resource) => [wholeRow(resource).middle, short(resource.id)]),
    ];
    const remarks = {
      "platform": this.crowded ? "zoom in for the marks of arrivals and departures" : "",
      "yard": "trains held, imposed ones in grey; the dashed line is the capacity",
      "track group": this.loadScale,
    };
    const longest = plan.resources.reduce((most, resource) => Math.max(most, Math.min(22, resource.id.length)), 11);
    return {
      font: FONT, showlegend: false, hovermode: false,
      dragmode: this.element.layout?.dragmode ?? "zoom",
      margin: { l: 6 * longest + 10, r: 24, t: 40, b: 6 },
      xaxis: this.timeAxis(),
      yaxis: {
        range: [this.rows, 0], fixedrange: true, zeroline: false, gridcolor: "#f0f2f5", tickfont: { size: 10 }, ticklabelstandoff: 4,
        tickvals: rows.map(([middle]) => middle), ticktext: rows.map(([, name]) => name),
      },
      shapes: [
        ...this.headings.map(({ top }) => (
          { ...across(top, { width: 0 }), type: "rect", y0: top + 0.1, y1: top + 1.3, fillcolor: colour("wash") }
        )),
        ...yards.map((yard) => across(this.level(yard, yard.capacity), { color: colour("soft"), width: 1, dash: "4px,3px" })),
        ...yards.map((yard) => across(this.level(yard, 0), { color: colour("rule"), width: 1 })),
        ...(this.focus === null ? [] : [
          { type: "line", yref: "paper", y0: 0, y1: 1, x0: this.focus, x1: this.focus, line: { color: colour("bad"), width: 1 } },
        ]),
      ],
      annotations: [
        ...this.headings.map(({ title, kind, top }) => (
          note(top + 0.7, `<b>${title}</b>   <span style="color:${soft.color}">${remarks[kind] ?? ""}</span>`, { xshift: 4 })
        )),
        ...yards.map((yard) => note(this.level(yard, yard.capacity), `${yard.capacity}`, { x: 1, xshift: 3, font: soft })),
      ],
    };
  }
}
