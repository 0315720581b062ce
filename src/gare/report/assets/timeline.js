// The occupancy chart. Tracks, yards and track groups share one time axis; only the window in view is drawn.
"use strict";

const ROW = Math.max(13, Math.min(20, Math.floor(560 / (plan.resources.length + 10)))); // pixels
const TOP = 22;
const RIGHT = 24;
const YARD_ROWS = 4;
const STRIPS = 170; // across the window, in which moves are counted
const SHADES = 10;
const NAME_LENGTH = 22;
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
  // `onPick` gets what was clicked, and `onDrag` the period that the reader asks for.
  constructor(element, axis, { onPick, onDrag, onMove }) {
    Object.assign(this, { element, axis, onMove, begin: 0, end: plan.horizon, lastRow: null });
    this.single({});
    this.placeRows();
    this.placeItems();
    const longest = plan.resources.reduce((most, resource) => Math.max(most, resource.id.length), 11);
    this.left = 6 * Math.min(longest, NAME_LENGTH) + 10;
    this.listen(onPick, onDrag);
    keepDrawn(element, () => this.band && this.draw()); // the first drawing waits for a period
  }

  // What was asked about: a train, its old self, an instant, a track, one mark, and the stays and moves in the way.
  single({ train = null, changed = null, focus = null, track = null, spot = null, obstacles = [] }) {
    Object.assign(this, { train, changed, focus, track, spot, obstacles });
  }

  get span() { return this.end - this.begin; }

  get width() { return Math.max(1, this.element.clientWidth - this.left - RIGHT); }

  // The scales. What is out of view is drawn at the edge.
  scales() {
    const { begin, span, left, width } = this;
    const round = (pixels) => Math.round(10 * pixels) / 10;
    return [(time) => round(left + width * Math.max(0, Math.min(1, (time - begin) / span))), (row) => round(TOP + row * ROW)];
  }

  pointedAt({ clientX, clientY }) {
    const { x, y } = this.element.getBoundingClientRect();
    return { time: this.begin + (this.span * (clientX - x - this.left)) / this.width, row: (clientY - y - TOP) / ROW };
  }

  // A drag zooms to what it spans; without one, a click picks.
  listen(onPick, onDrag) {
    const { element } = this;
    let start = null;
    const dragged = (event) => {
      const times = [start, event].map((each) => Math.max(this.begin, Math.min(this.end, this.pointedAt(each).time)));
      return Math.abs(event.clientX - start.clientX) > 4 && times[0] !== times[1] && times.sort((a, b) => a - b);
    };
    element.onpointerdown = (event) => {
      if (event.button) return;
      start = event;
      element.setPointerCapture(event.pointerId);
    };
    element.onpointermove = (event) => {
      const hit = start ? null : this.at(event);
      showTooltip(event, hit?.describe(hit.item));
      if (!start) return;
      const [from, to] = (dragged(event) || [0, 0]).map(this.scales()[0]);
      this.band.setAttribute("d", `M${from} ${TOP}H${to}v${this.rows * ROW}H${from}z`);
    };
    element.onpointerup = (event) => {
      const range = start && dragged(event);
      if (range) onDrag(...range);
      else if (start) onPick(this.at(event)?.item ?? this.trackAt(event));
      start = null;
    };
    element.onpointercancel = () => { start = null; this.draw(); };
    element.onpointerleave = showTooltip;
    element.ondblclick = () => onDrag(0, plan.horizon);
  }

  // The topmost item under the pointer, or else one that is near it.
  at(event) {
    const { time, row } = this.pointedAt(event);
    const pixel = this.span / this.width;
    if (time < this.begin || time > this.end) return null;
    for (const pixels of [0, 3]) {
      for (const { items, describe } of this.layers.filter((layer) => layer.describe).reverse()) {
        const item = items.find((item) => {
          const slack = (item.time === undefined ? pixels : 3) * pixel;
          const during = (item.time ?? item.begin) - slack <= time && time <= (item.time ?? item.end) + slack;
          return during && Math.abs(row - item.middle) <= (item.height ?? 1) / 2 + pixels / ROW;
        });
        if (item) return { item, describe };
      }
    }
    return null;
  }

  // By its name, or by a free part of a platform's row.
  trackAt(event) {
    const { time, row } = this.pointedAt(event);
    const track = plan.resources.find(({ top, rows }) => top <= row && row < top + rows);
    return track && (time < this.begin || track.kind === "platform") ? track : null;
  }

  placeRows() {
    this.headings = [];
    this.strips = [];
    this.rows = 1.4; // the first is for what is not covered
    for (const [kind, title] of SECTIONS.filter(([kind]) => ofKind(kind).length)) {
      this.headings.push({ title, kind, top: this.rows });
      this.rows += 1.5;
      for (const resource of ofKind(kind)) {
        Object.assign(resource, { top: this.rows, rows: kind === "yard" ? YARD_ROWS : 1, items: [] });
        this.rows += resource.rows + (kind === "yard" ? 0.4 : 0);
        const strips = revisionStrips(resource);
        for (const strip of strips) [strip.top, this.rows] = [this.rows, this.rows + strip.rows];
        if (strips.length) this.rows += 0.35;
        this.strips.push(...strips);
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
    for (const strip of this.strips) assignLanes(this.inView(strip.items));
    this.operations = this.inView(this.inView(plan.stays).flatMap((stay) => stay.operations.map((each) => (
      { ...each, time: each.begin, middle: stay.middle, height: stay.height, train: stay.train, stay }
    ))));
  }

  show(begin, end) {
    Object.assign(this, { begin, end: Math.max(begin + 10, end) });
    this.draw();
  }

  // The same middle with another span, moved by so many half spans, and kept within the horizon.
  zoomed(span, shift = 0) {
    span = Math.min(span, plan.horizon);
    const begin = (this.begin + this.end - span + shift * span) / 2;
    const kept = Math.max(0, Math.min(begin, plan.horizon - span));
    return [kept, kept + span];
  }

  inView(items) {
    return items.filter((item) => (item.end ?? item.time) >= this.begin && (item.begin ?? item.time) <= this.end);
  }

  draw() {
    this.onMove(this.begin, this.end);
    this.placeView();
    this.layers = [this.groups(), this.yards(), this.tracks(), this.route(), this.marks(), this.singled()].flat();
    const [x, y] = this.scales();
    this.band = svg("path", { ...filled("load"), opacity: 0.2 });
    this.element.replaceChildren(canvas(
      this.left + this.width + RIGHT, y(this.lastRow ?? this.rows) + 4, hatching(),
      this.rowAxis(x, y), this.timeAxis(x, y), pastShade(this, x, y),
      this.layers.filter((layer) => layer.items.length).map((layer) => layer.draw(x, y)),
      this.names(x, y), this.notes(x, y), this.band,
    ));
    this.axis.replaceChildren(canvas(this.element.clientWidth, TOP, this.timeAxis(x, y)));
  }

  tracks() {
    const stays = this.inView(plan.stays).filter((stay) => stay.resource.kind !== "yard");
    const closures = this.inView(plan.closures).filter((use) => use.resource.kind !== "yard");
    const operations = (kind) => this.operations.filter((each) => each.kind.endsWith(kind));
    return [
      layer("closed", closures, box, { fill: "url(#hatching)" }, (use) => [`${use.resource.id} closed`, period(use)]),
      layer("platform", stays.filter((stay) => stay.resource.kind === "platform"), box, filled("platform"), stayTooltip),
      layer("parked", stays.filter((stay) => stay.resource.kind !== "platform"), box, filled("parked"), stayTooltip),
      ...revisionLayers(this),
      layer("maintenance", operations("maintenance"), box, filled("maintenance")),
      layer("coupling", operations("junction"), box, { ...filled("coupling"), opacity: 0.5 }),
    ];
  }

  yards() {
    return ofKind("yard").flatMap((yard) => {
      const steps = this.inView(yard.fill).map((step) => ({ ...step, ...wholeRow(yard) }));
      const column = (count) => (step, x, y) => (
        `M${x(step.begin)} ${y(this.level(yard, 0))}H${x(step.end)}V${y(this.level(yard, count(step)))}H${x(step.begin)}z`
      );
      const describe = (step) => [
        `${yard.id}: ${step.own + step.imposed} of ${yard.capacity}`, step.imposed && `${step.imposed} imposed`, period(step),
      ];
      return [
        layer("yard", steps, column((step) => step.own + step.imposed), filled("yard"), describe),
        layer("imposed", steps.filter((step) => step.imposed), column((step) => step.imposed), filled("imposed")),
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
        layer("moves", moves.filter((move) => move.trains.length), box, filled("load"), describe),
        layer("changed moves", moves.filter((move) => move.trains.some((id) => plan.changed.has(id))), box, filled("revised")),
        layer("imposed moves", moves.filter((move) => !move.trains.length), box, filled("imposed"), describe),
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
    return Array.from({ length: SHADES }, (_, index) => layer(
      "load", cells.filter((cell) => Math.ceil((SHADES * cell.count) / most) === index + 1),
      box, { ...filled("busy"), opacity: (index + 1) / SHADES },
      (cell) => [`${cell.group.id}: ${cell.count} move${cell.count > 1 ? "s" : ""}`, period(cell)],
    ));
  }

  route() {
    if (!this.train) return [];
    const stops = stopsOf(this.train);
    const crossings = this.train.legs.filter((leg) => !stops.includes(leg)).map((leg) => ({ ...leg, ...wholeRow(leg.resource) }));
    const serviced = this.operations.filter((each) => each.train === this.train && each.kind === "maintenance");
    const shunt = (stop, x, y) => `M${x(stop.from.end)} ${y(stop.from.middle)}L${x(stop.begin)} ${y(stop.middle)}`;
    const shunts = stops.slice(1).map((stop, index) => ({ ...stop, end: stop.begin, from: stops[index] }));
    return [
      layer("route", this.inView(shunts), shunt, { ...traced("ink", 1), "stroke-dasharray": "2 2" }),
      layer("chosen", this.inView([...stops, ...crossings]), box, { ...traced("ink", 0.8), ...filled("chosen") }, stayTooltip),
      layer("chosen maintenance", serviced, box, { ...traced("ink", 0.8), ...filled("maintenance") }),
    ];
  }

  marks() {
    const radius = this.span > 2 * DAY ? 1.2 : this.span > DAY / 2 ? 2.5 : 3.5;
    const operation = (kind, symbol, style) => layer(
      kind, this.operations.filter((each) => each.kind === kind && each.time >= this.begin), mark(symbol, radius), style,
      (each) => stayTooltip(each.stay),
    );
    return [
      layer("holds", this.operations.filter((each) => each.hold > 0), held, traced("hold", 1.6)),
      operation("junction", "diamond", { ...traced("coupling", 1), ...filled("coupling") }),
      operation("disjunction", "diamond", { ...traced("coupling", 1), fill: "white" }),
      operation("arrival", "down", filled("arrival")),
      operation("departure", "up", filled("departure")),
      layer("uncovered", this.inView(plan.gaps), mark("tick", 5), traced("bad", 1.2),
        (gap) => [`${gap.id}, ${formatTime(gap.time)}`, gap.cause, gap.detail]),
      layer("violations", this.inView(plan.violations), mark("cross", 4), traced("bad", 2.5),
        (each) => [`Rule ${each.rule}, ${formatTime(each.time)}`, each.message]),
    ];
  }

  singled() {
    const obstacles = this.inView(this.obstacles).map((each) => (each.resource.kind === "yard" ? { ...each, ...wholeRow(each.resource) } : each));
    return [
      layer("in the way", obstacles, box, { ...traced("bad", 1.8), ...filled("bad"), "fill-opacity": 0.25 }),
      layer("asked", this.inView(this.spot ? [this.spot] : []), mark("ring", 9), traced("bad", 2)),
    ];
  }

  // On the stays that have room for one. The units of a train share theirs.
  names(x, y) {
    const labels = new Map();
    for (const stay of this.inView([...plan.stays, ...this.strips.flatMap((strip) => strip.items)])) {
      const room = x(stay.end) - x(stay.begin) - 8;
      if (room < 5 || (stay.resource.kind === "yard" && !stay.row && stay.train !== this.train)) continue;
      const whole = stay.height > 0.8 ? stay : stay.isWhole ? wholeRow(stay.row ?? stay.resource) : null;
      const label = whole && labelsOf(stay).find((each) => 5.2 * each.length < room);
      const middle = (x(stay.begin) + x(stay.end)) / 2;
      if (label) labels.set(`${middle} ${whole.middle}`, text(middle, y(whole.middle), "middle", label));
    }
    return svg("g", { "data-layer": "names", "font-size": 9 }, [...labels.values()]);
  }

  timeAxis(x, y) {
    const step = stepFor(this.span, this.width / 64);
    const ticks = [];
    for (let time = Math.ceil(this.begin / step) * step; time <= this.end; time += step) {
      const [day, clock] = formatTime(time).split(" ");
      const label = time % DAY ? [clock.slice(0, step < 60 ? 8 : 5)] : [day, { "font-weight": "bold" }];
      ticks.push(stroke(`M${x(time)} ${y(0)}V${y(this.rows)}`, "rule"), text(x(time), y(0) - 8, "middle", ...label));
    }
    return ticks;
  }

  rowAxis(x, y) {
    const short = (name) => (name.length > NAME_LENGTH ? `${name.slice(0, 10)}…${name.slice(-11)}` : name);
    const rows = [[0.7, "not covered", {}], ...plan.resources.map((resource) => (
      [wholeRow(resource).middle, short(resource.id), { "data-resource": resource.id }]
    ))];
    const band = ({ top, rows }) => svg("rect", { "data-layer": "track", y: y(top), width: x(this.end), height: rows * ROW, ...filled("chosen"), opacity: 0.5 });
    return [
      ...(this.track ? [band(this.track)] : []),
      ...this.headings.map(({ top }) => rectangle(x(this.begin), y(top + 0.1), this.width, 1.2 * ROW, "wash")),
      stroke(rows.map(([middle]) => `M${x(this.begin)} ${y(middle)}H${x(this.end)}`).join(""), "wash"),
      svg("g", { "font-size": 10 }, rows.map(([middle, name, link]) => text(this.left - 6, y(middle), "end", name, link))),
      svg("g", { "font-size": 9, "font-style": "italic", ...filled("revised") }, this.strips.map((strip) => (
        text(this.left - 6, y(wholeRow(strip).middle), "end", strip.label)
      ))),
    ];
  }

  // Headings, capacities, and the instant in question.
  notes(x, y) {
    const remarks = { "yard": "trains held, imposed ones in grey; the dashed line is the capacity", "track group": this.loadScale };
    const inFocus = this.focus !== null && this.begin <= this.focus && this.focus <= this.end;
    return [
      ...this.headings.map(({ title, kind, top }) => text(this.left + 5, y(top + 0.7), "start", [
        svg("tspan", { "font-weight": "bold" }, title), svg("tspan", { dx: 10, ...filled("soft") }, remarks[kind] ?? ""),
      ])),
      ...ofKind("yard").flatMap((yard) => {
        const full = y(this.level(yard, yard.capacity));
        return [
          stroke(`M${x(this.begin)} ${full}H${x(this.end)}`, "soft", { "stroke-dasharray": "4 3" }),
          text(x(this.end) + 4, full, "start", `${yard.capacity}`, { "font-size": 10, ...filled("soft") }),
        ];
      }),
      ...(inFocus ? [stroke(`M${x(this.focus)} ${y(0)}V${y(this.rows)}`, "bad")] : []),
    ];
  }
}
