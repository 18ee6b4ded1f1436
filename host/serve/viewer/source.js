// Highlighted source, in which calls are links.

import { call } from "./api.js";
import { address, faint, html, remarks } from "./dom.js";

function piece({ text, class: kind, resolution, targets }) {
  if (!targets?.length) return kind ? html("span", { class: kind }, text) : text;
  const [, path, line] = targets[0].match(/^(.*)@.*:(\d+)$/s) ?? [];
  const href = targets.length > 1 ? address("search", { mode: "functions", q: text }) : address("source", { path, line });
  return html("a", { class: `function ${resolution}`, href, title: `${resolution}: ${targets.join(", ")}` }, text);
}

// `margin` makes what stands before a line, from its number.
export function listing(unit, isChosen, margin) {
  // A server that masks gives only the text.
  const lines = unit.annotated ?? unit.text.split("\n").map((text) => [{ text }]);
  const first = unit.start_line - (unit.comment?.split("\n").length ?? 0);
  return html("div", { class: "source" }, lines.map((pieces, position) =>
    html("div", { class: isChosen(first + position) ? "line chosen" : "line" }, margin(first + position), html("code", {}, pieces.map(piece)))));
}

export async function sourcePage({ path = "", line }) {
  const glob = `./${path.replace(/[*?[\]{}]/g, "[$&]")}`;
  const [file, functions] = await Promise.all([
    call("extract", { units: `./${path}`, annotate: true }),
    call("functions", { path: glob, limit: 0 }),
  ]);
  if (!file.results.length) throw new Error(`The index holds no text for ${path}.`);
  const entry = (unit) => html("div", {},
    html("a", { href: address("source", { path, line: unit.start_line }) }, unit.qualified ?? `line ${unit.start_line}`),
    html("a", { class: "faint", href: address("graph", { unit: `${path}:${unit.start_line}` }) }, "graph"));
  const margin = (number) => html("a", { href: address("source", { path, line: number }) }, number);
  return html("div", { class: "split" },
    html("nav", { "aria-label": "Functions" }, functions.results.length ? functions.results.map(entry) : faint("No functions")),
    html("section", {}, html("h1", { class: "file" }, path), remarks(file), listing(file.results[0], (number) => number === Number(line), margin)));
}
