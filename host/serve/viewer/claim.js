// The claim page: a claim beside its evidence. Decisions and restatements are kept in the case, and the chart is made
// again after each.

import { call, download } from "./api.js";
import { address, count, faint, html, remarks } from "./dom.js";
import { captionForm } from "./findings.js";
import { elementCard, plainField } from "./row.js";
import { listing } from "./source.js";

const FORMATS = [["html", "HTML"], ["docx", "Word"], ["pdf", "PDF"], ["xlsx", "Excel"], ["csv", "CSV"], ["md", "Markdown"]];
const IN_THE_CASE = "case:";
const MORE = 5;

async function savedClaims() {
  // Several indexes have no one case.
  return (await call("claim_save").catch(() => ({ results: [] }))).results;
}

async function editor({ text, number }) {
  const field = html("textarea", { name: "claim", "aria-label": "Claim", required: "" }, text);
  const which = html("input", { value: number, "aria-label": "Claim number", placeholder: "first; or 1,4-7; or all" });
  const submit = (event) => {
    event.preventDefault();
    location.hash = address("claim", { text: field.value, number: which.value });
  };
  const saved = (await savedClaims()).map(({ name, opening, elements, restated }) => html("li", {},
    html("a", { class: "name", href: address("claim", { text: IN_THE_CASE + name }) }, name), " ",
    faint(`${count(elements, "element")}, ${restated ? "restated" : "not restated"}. ${opening}`)));
  return html("form", { class: "page", submit },
    html("h1", {}, "Chart a claim"),
    html("p", { class: "faint" }, "Paste a claim, or the file that `inquest claim restate` wrote for it, which gives a far better chart."),
    field,
    html("p", { class: "bar" }, html("button", { class: "primary", id: "chart" }, "Chart"), faint("Claim number"), which),
    saved.length > 0 && [html("h1", {}, "Claims in the case"), html("ul", { class: "results" }, saved)]);
}

async function freeName() {
  const taken = new Set((await savedClaims()).map((claim) => claim.name.toLowerCase()));
  let number = 1;
  while (taken.has(`claim-${number}`)) number += 1;
  return `claim-${number}`;
}

export async function claimPage({ text, number, edit }) {
  if (!text || edit) return editor({ text, number });
  let claim = { text, claim: number };
  const rows = html("div");
  const aside = html("aside", { "aria-label": "Source" });
  const link = html("a", { href: address("claim", { text, number, edit: "yes" }) }, "Edit the claim");
  // How many functions each row is to offer, where the analyst has asked for more.
  const offers = new Map();
  let latest = 0;

  async function chart() {
    const turn = ++latest;
    rows.setAttribute("aria-busy", true);
    const request = { ...claim, citations: "all" };
    const most = Math.max(0, ...offers.values());
    const asked = [call("claim_chart", request), most > 0 && call("claim_chart", { ...request, offer: most })];
    const [answer, longer] = await Promise.all(asked).finally(() => rows.setAttribute("aria-busy", turn !== latest));
    // A slow answer must not replace a later one.
    if (turn === latest) draw(answer, longer);
    return answer;
  }

  function draw(answer, longer) {
    const focused = document.activeElement?.dataset.key;
    const unsent = [...rows.querySelectorAll("textarea")].filter((field) => field.value !== field.defaultValue);
    const card = (row, position) => {
      const offer = offers.get(row.label);
      return elementCard(offer ? longer.results[position] : row, offer, actions);
    };
    rows.replaceChildren(
      html("p", { id: "summary", "data-support": answer.support }, answer.summary),
      ...answer.notices.map((notice) => html("p", { class: "caution" }, notice)),
      plainField("the whole claim", answer.plain, (words) => restate(null, words)),
      ...answer.results.map(card),
      ...remarks(answer));
    const withKey = (key) => [...rows.querySelectorAll("[data-key]")].find((node) => node.dataset.key === key);
    for (const field of unsent) {
      const again = withKey(field.dataset.key);
      if (again) again.value = field.value;
    }
    if (focused) withKey(focused)?.focus();
  }

  async function decide(element, decision, lines) {
    await call("claim_review", { decision, element: element.text, lines });
    await chart();
  }

  async function remark(element, lines, words) {
    await call("claim_review", { decision: "accept", element: element.text, lines, remark: words });
    await chart();
  }

  // A finding changes no ranking, so the rows stay as they are.
  async function assess(element, written) {
    await call("claim_assess", { element: element.text, ...written });
  }

  // A restatement or a patent's name needs a home, so a claim that is not yet in the case is put there.
  async function amend(change) {
    if (claim.text.startsWith(IN_THE_CASE)) {
      await call("claim_save", { name: claim.text, ...change });
    } else {
      const name = await freeName();
      await call("claim_save", { ...claim, name, ...change });
      claim = { text: IN_THE_CASE + name };
      history.replaceState(null, "", address("claim", claim));
      nameClaim();
    }
  }

  async function restate(label, words) {
    await amend({ plain: label ? `${label}=${words}` : words });
    await chart();
  }

  async function caption(part, words) {
    if (part === "patent") await amend({ patent: words });
    else await call("claim_chart", { ...claim, final: true, [part]: words });
  }

  function nameClaim() {
    if (!claim.text.startsWith(IN_THE_CASE)) return;
    link.href = address("claim");
    link.replaceChildren(`Kept as ${claim.text}; choose another claim`);
  }

  async function more(element, shown) {
    offers.set(element.label, shown + MORE);
    await chart();
  }

  async function read(element, { path, start_line: start, citations }) {
    const [unit] = (await call("extract", { units: `${path}:${start}`, annotate: true })).results;
    let last = null;
    const cite = async (line, isRange) => {
      const ends = isRange && last ? [Math.min(last, line), Math.max(last, line)] : [line, line];
      last = line;
      await decide(element, "accept", `${path}:${ends.join("-")}`);
      for (const button of aside.querySelectorAll(".line > button")) {
        const number = Number(button.textContent);
        if (ends[0] <= number && number <= ends[1]) button.parentNode.classList.add("chosen");
      }
    };
    const margin = (line) => html("button", { title: `Cite this line for ${element.label}`, click: ({ shiftKey }) => cite(line, shiftKey) }, line);
    aside.replaceChildren(
      html("div", { class: "bar" }, html("h1", {}, unit.qualified), html("a", { href: address("source", { path, line: start }) }, path), html("a", { href: address("graph", { unit: `${path}:${start}` }) }, "call graph")),
      html("p", { class: "faint" }, `Click a line's number to cite it for ${element.label}, and another with Shift to cite the range.`),
      listing(unit, (line) => citations.some((quote) => quote.line === line), margin));
    aside.querySelector(".chosen")?.scrollIntoView({ block: "nearest" });
  }

  const actions = { decide, remark, assess, restate, more, read };
  nameClaim();
  const answer = await chart();
  const cited = answer.results.filter((element) => element.evidence.length);
  const first = cited.find((element) => !element.flags.includes("preamble")) ?? cited[0];
  if (first) await read(first, first.evidence[0]);
  const which = html("select", { "aria-label": "Citations to export" }, html("option", { value: "standing" }, "all but rejected"), html("option", { value: "accepted" }, "only accepted"), html("option", { value: "final" }, "final, for serving"));
  const chosen = () => (which.value === "final" ? { final: true } : { citations: which.value });
  const exporter = ([ending, label]) => html("button", { id: `export-${ending}`, click: () => download("claim_chart", { ...claim, ...chosen() }, ending) }, label);
  return html("div", { class: "split even" },
    html("section", {},
      html("div", { class: "bar" }, html("h1", {}, answer.title), link),
      html("div", { class: "bar" }, faint("Export"), which, FORMATS.map(exporter)),
      captionForm(answer.caption, caption),
      rows),
    aside);
}
