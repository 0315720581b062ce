// Asking Python. Requests go one at a time, in order, and each answer brings the whole draft with its verdict.
import { $, html } from "./elements.js";
import { announce, receive, state, wholeSeries } from "./state.js";

const NO_ANSWER = "gare does not answer. If it has ended in its terminal, run gare periodic edit again.";

let queue = Promise.resolve();

export function tell({ text, kind, details = [] }) {
  const close = html("button", { ariaLabel: "Close", onclick: () => tell({ text: "" }) }, "×");
  const list = html(
    "ul",
    {},
    details.map((detail) => html("li", {}, detail)),
  );
  $("notice").replaceChildren(html("div", { className: kind }, details.length ? [close, text, list] : text));
}

async function exchange(address, options) {
  const answer = await fetch(address, options)
    .then((response) => response.json())
    .catch(() => null);
  if (answer) {
    receive(answer.draft);
  } else if (state.drag) {
    state.drag = null;
    announce("view");
  }
  const notice = answer?.notice ?? { text: NO_ANSWER, kind: "refused" };
  tell(notice);
  return notice;
}

export const load = () => exchange("draft");

export function ask(action, fields = {}) {
  const send = () => {
    const body = JSON.stringify({ ...fields, revision: state.draft.revision });
    return exchange(action, { method: "POST", headers: { "Content-Type": "application/json" }, body });
  };
  return (queue = queue.then(send, send));
}

// An action on the chosen train, or on its service.
export const askOfChosen = (action, fields) => ask(action, { train: state.chosen, series: wholeSeries(), ...fields });

export const stopMending = () => fetch("stop", { method: "POST" });
