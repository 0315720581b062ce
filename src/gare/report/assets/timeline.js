// The occupancy chart. Tracks, yards and track groups share one time axis; only the window in view is drawn.
"use strict";

const ROW = 13; // pixels
const YARD_ROWS = 4;
const STRIPS = 170; // across the window, where load is summed or sampled
const SINGLE_MOVES = 3 * HOUR; // in a narrower window, moves are drawn one by one
const STEPS = [1, 5, 10, 30, 60, 120, 300, 600, 900, 1800, ...[1, 2, 3, 6, 12, 24, 48, 168, 672].map((n) => n * HOUR)];
const SECTIONS = [
  ["platform", "Platforms"], ["single track", "Sidings"], ["facility", "Facilities"],
  ["yard", "Yards"], ["track group", "Track groups"],
];

const stepFor = (span, most) => STEPS.find((step) => span / step <= most) ?? span / most;
const period = ({ begin, end }) => `${formatTime(begin)} to ${formatTime(end)} (${formatDuration(end - begin)})`;
const ofKind = (kind) => plan.resources.filter((resource) => resource.kind === kind);
const wholeRow = ({ top, rows }) => ({ middle: top + rows / 2, height: rows - 0.16 });

// Trains that share a track share its row: each run of overlapping items is split into as many lanes as it needs.
function assignLanes(items) {
  let run = [];
  let ends = [];
  const close = () => {
    for (const item of run) {
      item.height = 0.84 / ends.length;
      item.middle = item.resource.top + 0.08 + (item.lane + 0.5) * item.height;
    }
    [run, ends] = [[], []];
  };
  for (const item of items.sort((a, b) => a.begin - b.begin)) {
    if (ends.every((end) => end <= item.begin)) close();
    const free = ends.findIndex((end) => end <= item.begin);
    item.lane = free < 0 ? ends.length : free;
    ends[item.lane] = item.end;
    run.push(item);
  }
  close();
}

// A yard's count of trains as steps, the places taken by imposed uses included.
function fillOf(stays, closures) {
  const changes = [
    ...stays.flatMap((stay) => [[stay.begin, 1, 0], [stay.end, -1, 0]]),
    ...closures.flatMap((use) => [[use.begin, 0, use.trains], [use.end, 0, -use.trains]]),
  ].sort((a, b) => a[0] - b[0]);
  const steps = [];
  let [own, imposed] = [0, 0];
  changes.forEach(([begin, moreOwn, moreImposed], index) => {
    own += moreOwn;
    imposed += moreImposed;
    const end = changes[index + 1]?.[0];
    if (end > begin) steps.push({ begin, end, own, imposed });
  });
  return steps;
}

function stayTooltip(stay) {
  const { train, resource } = stay;
  return tooltip(
    `${train.id} on ${resource.id}`,
    period(stay),
    `${train.category}, from ${train.arrival ?? "the start"} to ${train.departure ?? "the end"}`,
    ...stay.operations.map((each) => `${formatTime(each.begin)} ${each.kind} ${each.complement}`),
  );
}

function bars(name, items, marker, describe) {
  return {
    type: "bar", orientation: "h", name, marker: { line: { width: 0 }, ...marker },
    base: items.map((item) => item.begin), x: items.map((item) => item.end - item.begin),
    y: items.map((item) => item.middle), width: items.map((item) => item.height),
    hoverinfo: describe ? "text" : "skip", hovertext: describe && items.map(describe), items,
  };
}

function marks(name, items, marker, describe) {
  return {
    type: "scatter", mode: "markers", name, marker,
    x: items.map((item) => item.time), y: items.map((item) => item.middle),
    hoverinfo: "text", hovertext: items.map(describe), items,
  };
}

class Timeline {
  constructor(element, onPick, onMove) {
    Object.assign(this, { element, onMove, begin: 0, end: plan.horizon, train: null, focus: null });
    this.placeRows();
    this.placeItems();
    element.style.height = `${this.rows * ROW + 50}px`;
    this.ready = this.draw().then(() => {
      element.on("plotly_relayout", () => this.show(...element.layout.xaxis.range));
      element.on("plotly_doubleclick", () => this.show(0, plan.horizon));
      element.on("plotly_click", ({ points: [point] }) => onPick(point.data.items?.[point.pointIndex]));
    });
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
    const traces = [...this.groups(), ...this.yards(), ...this.tracks(), ...this.route(), ...this.labels(), ...this.marks()];
    const config = {
      responsive: true, displaylogo: false, doubleClick: false, showTips: false, showAxisRangeEntryBoxes: false,
      modeBarButtons: [["zoom2d", "pan2d", "toImage"]], toImageButtonOptions: { format: "svg", filename: "occupancy" },
    };
    return Plotly.react(this.element, traces.filter((trace) => trace.x.length), this.layout(), config);
  }

  tracks() {
    const onTrack = (item) => item.resource.kind !== "yard";
    const stays = this.inView(plan.stays).filter(onTrack);
    const { operations } = this;
    const line = { color: "white", width: this.span <= DAY ? 0.5 : 0 };
    const hatched = { color: "white", pattern: { shape: "/", size: 4, solidity: 0.35, fgcolor: colour("closed") } };
    return [
      bars("closed", this.inView(plan.closures).filter(onTrack), hatched, (use) => tooltip(`${use.resource.id} closed`, period(use))),
      bars("platform", stays.filter((stay) => stay.resource.kind === "platform"), { color: colour("platform"), line }, stayTooltip),
      bars("parked", stays.filter((stay) => stay.resource.kind !== "platform"), { color: colour("parked"), line }, stayTooltip),
      bars("maintenance", operations.filter((each) => each.kind === "maintenance"), { color: colour("maintenance"), line }),
      bars("coupling", operations.filter((each) => each.kind.endsWith("junction")), { color: colour("coupling"), opacity: 0.55 }),
    ];
  }

  yards() {
    return ofKind("yard").flatMap((yard) => {
      const steps = this.inView(yard.fill);
      const area = (name, count, fillcolor) => ({
        type: "scatter", mode: "lines", name, fill: "toself", fillcolor, hoverinfo: "skip", line: { width: 0 },
        x: steps.length ? [steps[0].begin, ...steps.flatMap((step) => [step.begin, step.end]), steps.at(-1).end] : [],
        y: [0, ...steps.flatMap((step) => [count(step), count(step)]), 0].map((trains) => this.level(yard, trains)),
      });
      // Unseen strips to hover on, each telling of the fill at its middle.
      const width = this.span / STRIPS;
      const strips = Array.from({ length: STRIPS }, (_, index) => this.begin + index * width).map((begin) => ({
        begin, end: begin + width, ...wholeRow(yard),
        step: steps.find((step) => step.begin <= begin + width / 2 && begin + width / 2 < step.end),
      }));
      const describe = ({ step }) => tooltip(
        `${yard.id}: ${step.own + step.imposed} of ${yard.capacity}`, step.imposed && `${step.imposed} imposed`, period(step),
      );
      return [
        area("yard fill", (step) => step.own + step.imposed, "#8fcbb5"),
        area("yard imposed", (step) => step.imposed, colour("closed")),
        bars("yard", strips.filter((strip) => strip.step), { opacity: 0 }, describe),
      ];
    });
  }

  level(yard, trains) {
    return yard.top + yard.rows * (1 - trains / Math.max(1, yard.capacity, yard.peak));
  }

  groups() {
    const moves = this.inView(plan.moves);
    if (this.span <= SINGLE_MOVES) {
      const describe = (move) => tooltip(
        `${move.trains.join("+") || "An imposed move"} on ${move.resource.id}`, period(move), `${move.gateIn} to ${move.gateOut}`,
      );
      this.loadScale = "one bar a move; imposed ones in grey";
      return [bars("moves", moves, { color: moves.map((move) => colour(move.trains.length ? "load" : "closed")) }, describe)];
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
    const marker = { color: cells.map((cell) => `rgba(26, 78, 128, ${(0.06 + 0.94 * cell.count / most).toFixed(2)})`) };
    return [bars("load", cells, marker, (cell) => tooltip(`${cell.group.id}: ${cell.count} moves`, period(cell)))];
  }

  route() {
    if (!this.train) return [];
    const stops = this.train.legs.filter((leg) => leg.resource.kind !== "track group");
    const crossings = this.train.legs.filter((leg) => !stops.includes(leg)).map((leg) => ({ ...leg, ...wholeRow(leg.resource) }));
    const serviced = this.operations.filter((each) => each.train === this.train && each.kind === "maintenance");
    const line = { color: colour("ink"), width: 1 };
    return [
      bars("chosen", [...stops, ...crossings], { color: colour("chosen"), line }, stayTooltip),
      bars("chosen maintenance", serviced, { color: colour("maintenance"), line }),
      {
        type: "scatter", mode: "lines", name: "route", hoverinfo: "skip", line: { ...line, dash: "dot" },
        x: stops.slice(1).flatMap((stop, index) => [stops[index].end, stop.begin, null]),
        y: stops.slice(1).flatMap((stop, index) => [stops[index].middle, stop.middle, null]),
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
    return [{
      type: "scatter", mode: "text", name: "names", hoverinfo: "skip", textfont: { size: 9 },
      x: named.map((stay) => (stay.begin + stay.end) / 2), y: named.map((stay) => stay.middle),
      text: named.map((stay) => asText(stay.train.id)),
    }];
  }

  marks() {
    const size = this.span > 2 * DAY ? 2.5 : this.span > DAY / 2 ? 5 : 7;
    const { operations } = this;
    const operation = (kind, symbol, name) => marks(
      kind, operations.filter((each) => each.kind === kind), { symbol, size, color: colour(name) }, (each) => stayTooltip(each.stay),
    );
    const bad = colour("bad");
    return [
      operation("junction", "diamond", "coupling"),
      operation("disjunction", "diamond-open", "coupling"),
      operation("arrival", "triangle-down", "arrival"),
      operation("departure", "triangle-up", "departure"),
      marks("uncovered", this.inView(plan.gaps), { symbol: "line-ns", size: 8, color: bad, line: { color: bad, width: 1.2 } },
        (gap) => tooltip(`${gap.id}, ${formatTime(gap.time)}`, gap.cause, gap.detail)),
      marks("violations", this.inView(plan.violations), { symbol: "x", size: 11, color: bad, line: { color: "white", width: 1 } },
        (each) => tooltip(`Rule ${each.rule}, ${formatTime(each.time)}`, each.message)),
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
    const remarks = { "yard": "trains held; the dashed line is the capacity", "track group": this.loadScale };
    const longest = plan.resources.reduce((most, resource) => Math.max(most, Math.min(22, resource.id.length)), 11);
    return {
      font: FONT, showlegend: false, barmode: "overlay", hovermode: "closest", hoverdistance: 6,
      dragmode: this.element.layout?.dragmode ?? "zoom",
      hoverlabel: { bgcolor: "white", bordercolor: colour("soft"), font: FONT, align: "left" },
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
