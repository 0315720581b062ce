// Finding things by the names that people type, and making the names in a sentence into links.
"use strict";

const MOST_MATCHES = 12;
const MOST_WORDS = 8; // of a name in a sentence

// Later ones go first. A service that runs stands for its ids, and one that does not has a cause under each.
const named = new Map([
  ...plan.resources.map((resource) => [resource.id, resource]),
  ...plan.changed,
  ...servicesByName,
  ...plan.gaps.flatMap((gap) => [[gap.id, gap], [gap.train, gap]]),
  ...trainsByName,
].filter(([name]) => name));

const plainly = (name) => name.toLowerCase().replace(/\s+/g, " ").trim();

// 300 is a whole word or number of `Arr 300` and of `Arr300`, but not of `Arr 1300`.
function hasWhole(name, query) {
  const kind = (letter = "") => (/\d/.test(letter) ? "digit" : /\p{L}/u.test(letter) ? "letter" : "");
  const joins = (one, other) => kind(one) !== "" && kind(one) === kind(other);
  const at = name.indexOf(query);
  return at >= 0 && !joins(name[at - 1], query[0]) && !kind(name[at + query.length]);
}

// One letter more, less or other, in the whole name or in one of its words.
function isSlipOf(name, query) {
  return [name, ...name.split(" ")].some((word) => {
    let at = 0;
    while (at < query.length && word[at] === query[at]) at++;
    return query.length > 2 && [[1, 1], [0, 1], [1, 0]].some(([ours, theirs]) => word.slice(at + ours) === query.slice(at + theirs));
  });
}

// The names that the query means, and those that it is only near. An arrival and a departure of one unit count as one.
function matches(typed) {
  const query = plainly(typed);
  const all = [...named.keys()].sort((a, b) => a.length - b.length);
  const where = (test) => all.filter((name) => test(plainly(name), query));
  const isNumber = (name) => plainly(servicesByName.get(name)?.number ?? "") === query || plainly(name).replace(/^(platform|track|train) ?/, "") === query;
  const [same, numbered] = [named.has(typed) ? [typed] : where((name) => name === query), all.filter(isNumber)];
  const near = [...numbered, ...where(hasWhole), ...where((name) => name.includes(query)), ...where(isSlipOf)];
  return { meant: distinct(same.length ? same : numbered), near: distinct(near).slice(0, MOST_MATCHES) };
}

function distinct(names) {
  const seen = new Set();
  const isService = (name) => servicesByName.has(name);
  return [...names.filter(isService), ...names.filter((name) => !isService(name))].filter((name) => {
    const [item, service] = [named.get(name), servicesByName.get(name)];
    const keys = service ? [service, ...service.units.map((unit) => trainsByName.get(unit)), item] : [item];
    const isNew = !keys.some((key) => seen.has(key));
    for (const key of keys) seen.add(key);
    return isNew;
  });
}

const link = (name, words = name) => Object.assign(make("a", "", words), { href: `#${new URLSearchParams({ show: name })}` });

// The sentence in pieces, each of which is a name or the text between two.
function piecesOf(sentence) {
  const words = [...sentence.matchAll(/[^\s,+()]+/g)].map(({ 0: word, index }) => [index, index + word.replace(/[.;:]$/, "").length]);
  const pieces = [];
  let done = 0;
  words.forEach(([start], at) => {
    const last = start >= done && words.slice(at, at + MOST_WORDS).findLast(([, end]) => named.has(sentence.slice(start, end)));
    if (!last) return;
    pieces.push({ words: sentence.slice(done, start) }, { name: sentence.slice(start, last[1]) });
    done = last[1];
  });
  return [...pieces, { words: sentence.slice(done) }];
}

const linked = (sentence) => piecesOf(sentence).map(({ name, words }) => (name ? link(name) : words));
