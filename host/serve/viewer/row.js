// One row of a chart: an element, its restatement, and the functions that are offered for it.

import { address, faint, html } from "./dom.js";
import { findingForm, remarkForms } from "./findings.js";

// `submit` gets the words when the analyst presses Enter or the button.
export function plainField(subject, words, submit) {
  const send = async (event) => {
    event.preventDefault();
    field.defaultValue = field.value;
    await submit(field.value.trim());
  };
  const field = html("textarea", {
    rows: 1,
    "aria-label": `Plain words for ${subject}`,
    "data-key": `plain ${subject}`,
    placeholder: `Say ${subject} in a programmer's words`,
    keydown: (event) => event.key === "Enter" && !event.isComposing && send(event),
  }, words);
  return html("form", { class: "plain", submit: send }, field, html("button", {}, "Restate"));
}

// Accept and Reject for some lines. Pressing a pressed one takes the decision back.
function buttons(element, path, quotes, labels, decide) {
  const lines = quotes.map((quote) => `${path}:${quote.line}`);
  return [["accept", true], ["reject", false]].map(([decision, value], position) => {
    const isPressed = quotes.every((quote) => quote.accepted === value);
    return html("button", {
      class: decision,
      "aria-pressed": isPressed,
      "data-key": `${labels[position]} ${element.label} ${lines[0]}`,
      click: () => decide(element, isPressed ? "undo" : decision, lines),
    }, labels[position]);
  });
}

function sharedIndent(quotes) {
  const indents = quotes.filter((quote) => quote.text?.trim()).map((quote) => quote.text.match(/^\s*/)[0].length);
  return indents.length ? Math.min(...indents) : 0;
}

function firstAccepted({ path, citations }) {
  const quote = citations.find((it) => it.accepted);
  return quote && `${path}:${quote.line}`;
}

// Puts an accepted function before the one above it.
function moveUp(element, evidence, decide) {
  const cited = element.evidence.filter(firstAccepted);
  const position = cited.indexOf(evidence);
  if (position < 1) return null;
  const accepted = ({ path, citations }) => citations.filter((it) => it.accepted).map((it) => `${path}:${it.line}`);
  const order = cited.toSpliced(position - 1, 2, evidence, cited[position - 1]);
  return html("button", { click: () => decide(element, "order", order.flatMap(accepted)) }, "Move up");
}

function offer(element, evidence, { decide, read, remark }) {
  const open = (event) => {
    event.preventDefault();
    return read(element, evidence);
  };
  const { path, start_line: line, citations } = evidence;
  const indent = sharedIndent(citations);
  const citation = (quote, position) => [
    position > 0 && citations[position - 1].line + 1 !== quote.line && html("div", { class: "line gap" }, html("span", {}, "…")),
    quote.text?.trim() === "" ? html("div", { class: "line gap" }, html("span", {}, quote.line)) : html("div", { class: "line citation" },
      html("button", { click: open, title: "Show in its function" }, quote.line),
      html("code", {}, quote.text?.slice(indent)),
      buttons(element, path, [quote], ["Accept", "Reject"], decide)),
  ];
  return [
    html("div", { class: "bar offer" },
      html("a", { class: "name", href: address("source", { path, line }), click: open }, evidence.function),
      faint(`${path}:${line}-${evidence.end_line}`),
      evidence.pages.length > 0 && faint(evidence.pages.join(", ")),
      html("span", { class: "end" }, moveUp(element, evidence, decide), buttons(element, path, citations, ["Accept all", "Reject all"], decide))),
    citations.map(citation),
    remarkForms(element, evidence, remark),
    evidence.reason && html("div", { class: "faint" }, `The model's words (unchecked): ${evidence.reason}`),
  ];
}

// The analyst's decisions stay in sight, however few of the undecided functions are shown.
function firstFew(functions, most) {
  const isDecided = (evidence) => evidence.citations.some((quote) => "accepted" in quote);
  return functions.filter((evidence, position) => !most || position < most || isDecided(evidence));
}

// `most` is how many functions to show, where the analyst has asked for more than the chart offers.
export function elementCard(element, most, actions) {
  const evidence = firstFew(element.evidence, most);
  const misses = firstFew(element.nearest_misses, most);
  const shown = evidence.length + misses.length;
  const isPreamble = element.flags.includes("preamble");
  return html("section", { class: "element" },
    html("p", {}, html("b", {}, element.label), " ", element.text, " ",
      html("span", { class: "verdict", "data-support": element.support }, `support: ${element.support}`), " ",
      element.verdict !== "UNASSESSED" && html("span", { class: "verdict", "data-verdict": element.verdict }, element.verdict)),
    (!isPreamble || element.plain) && plainField(element.label, element.plain, (words) => actions.restate(element.label, words)),
    element.refers_back && html("p", { class: "faint" }, element.refers_back),
    findingForm(element, actions.assess),
    element.caution && html("p", { class: "caution" }, element.caution),
    element.support === "none" && html("p", {}, "No code was found for this element. ", element.searched.length > 0 && faint(`Searched for: ${element.searched.join(", ")}.`)),
    evidence.map((it) => offer(element, it, actions)),
    misses.length > 0 && html("p", { class: "caution" }, "Nearest miss, not cited as evidence:"),
    misses.map((it) => offer(element, it, actions)),
    shown < element.candidates && html("button", { class: "more", "data-key": `more ${element.label}`, click: () => actions.more(element, shown) }, "More functions"));
}
