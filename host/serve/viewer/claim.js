// A claim beside its evidence. Decisions are kept in the case, and every chart follows them.

import { call, download } from "./api.js";
import { address, faint, html, remarks } from "./dom.js";
import { listing } from "./source.js";

const FORMATS = [["html", "HTML"], ["docx", "Word"], ["csv", "CSV"], ["md", "Markdown"]];

function editor({ text, number }) {
  const field = html("textarea", { name: "claim", "aria-label": "Claim", required: "" }, text);
  const which = html("input", { type: "number", min: 1, value: number, "aria-label": "Claim number", placeholder: "first" });
  const submit = (event) => {
    event.preventDefault();
    location.hash = address("claim", { text: field.value, number: which.value });
  };
  return html("form", { class: "page", submit },
    html("h1", {}, "Chart a claim"),
    html("p", { class: "faint" }, "Paste one claim, or several and choose one. Each element is set beside the lines that speak to it."),
    field,
    html("p", { class: "bar" }, html("button", { class: "primary", id: "chart" }, "Chart"), faint("Claim number"), which));
}

function decide(element, path, line, decision) {
  return call("claim_review", { decision, element: element.text, lines: `${path}:${line}` });
}

function citation(element, evidence, quote, open) {
  const button = (decision, label, isPressed) => html("button", {
    class: decision,
    "aria-pressed": isPressed,
    click: async ({ target }) => {
      const undoes = target.getAttribute("aria-pressed") === "true";
      await decide(element, evidence.path, quote.line, undoes ? "undo" : decision);
      buttons.forEach((it) => it.setAttribute("aria-pressed", it === target && !undoes));
    },
  }, label);
  const buttons = [button("accept", "Accept", quote.accepted === true), button("reject", "Reject", quote.accepted === false)];
  return html("div", { class: "line citation" }, html("button", { click: open, title: "Show in its function" }, quote.line), html("code", {}, quote.text?.trim()), buttons);
}

function elementCard(element, read) {
  const cited = (evidence) => {
    const open = (event) => {
      event.preventDefault();
      return read(element, evidence);
    };
    const { path, start_line: line } = evidence;
    return [
      html("div", { class: "bar" }, html("a", { class: "name", href: address("source", { path, line }), click: open }, evidence.function), faint(`${path}:${line}-${evidence.end_line}`)),
      evidence.citations.map((quote) => citation(element, evidence, quote, open)),
      evidence.reason && html("div", { class: "faint" }, `The model's words (unchecked): ${evidence.reason}`),
    ];
  };
  return html("section", { class: "element" },
    html("p", {}, html("b", {}, element.label), " ", element.text, " ", html("span", { class: "verdict", "data-verdict": element.verdict }, element.verdict)),
    element.caution && html("p", { class: "caution" }, element.caution),
    element.evidence.length ? element.evidence.map(cited) : faint("No code is cited."));
}

export async function claimPage({ text, number, edit }) {
  if (!text || edit) return editor({ text, number });
  const claim = { text, claim: number };
  const [elements, aside] = [html("div"), html("aside", { "aria-label": "Source" })];

  async function chart() {
    const answer = await call("claim_chart", { ...claim, citations: "all" });
    elements.replaceChildren(html("p", { class: "caution" }, answer.notices[0]), ...answer.results.map((element) => elementCard(element, read)), ...remarks(answer));
    return answer;
  }

  async function read(element, { path, start_line: start, citations }) {
    const [unit] = (await call("extract", { units: `${path}:${start}`, annotate: true })).results;
    const margin = (line) => html("button", {
      title: `Cite this line for ${element.label}`,
      click: async ({ target }) => {
        await decide(element, path, line, "accept");
        target.parentNode.classList.add("chosen");
        await chart();
      },
    }, line);
    aside.replaceChildren(
      html("div", { class: "bar" }, html("h1", {}, unit.qualified), html("a", { href: address("source", { path, line: start }) }, path), html("a", { href: address("graph", { unit: `${path}:${start}` }) }, "call graph")),
      html("p", { class: "faint" }, `Click a line's number to cite it for ${element.label}.`),
      listing(unit, (line) => citations.some((quote) => quote.line === line), margin));
    aside.querySelector(".chosen")?.scrollIntoView({ block: "nearest" });
  }

  const answer = await chart();
  const cited = answer.results.filter((element) => element.evidence.length);
  const first = cited.find((element) => !element.flags.includes("preamble")) ?? cited[0];
  if (first) await read(first, first.evidence[0]);
  const which = html("select", { "aria-label": "Citations to export" }, html("option", { value: "standing" }, "all but rejected"), html("option", { value: "accepted" }, "only accepted"));
  const exporter = ([ending, label]) => html("button", { id: `export-${ending}`, click: () => download("claim_chart", { ...claim, citations: which.value }, ending) }, label);
  return html("div", { class: "split even" },
    html("section", {},
      html("div", { class: "bar" }, html("h1", {}, answer.title), html("a", { href: address("claim", { text, number, edit: "yes" }) }, "Edit the claim")),
      html("div", { class: "bar" }, faint("Export"), which, FORMATS.map(exporter)),
      elements),
    aside);
}
