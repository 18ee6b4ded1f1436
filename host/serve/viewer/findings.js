// What the analyst writes into a chart: a finding on each element, remarks on citations, and the caption.

import { faint, html } from "./dom.js";

const FINDINGS = [["open", "Open"], ["literal", "Literally present"], ["equivalent", "Present as an equivalent"], ["absent", "Not present"]];
const CAPTION = [["matter", "matter", "Matter"], ["patent", "patent", "Patent"], ["product", "product", "Accused product"],
  ["version", "product_version", "Version"], ["legend", "legend", "Legend"]];

// Its key lets what has been typed outlive a redrawing of the chart.
function textField(label, key, words, placeholder) {
  return html("textarea", { rows: 1, "aria-label": label, "data-key": key, placeholder }, words);
}

// Saves when a field is left, so that no text waits for a button.
function saving(kind, fields, save, ...others) {
  const send = async (event) => {
    event.preventDefault();
    for (const field of fields) field.defaultValue = field.value;
    await save();
  };
  return html("form", { class: `written ${kind}`, submit: send, change: send }, others, fields);
}

export function findingForm(element, assess) {
  const { label, assessment } = element;
  const option = ([value, name]) => html("option", { value, selected: value === assessment?.finding ? "" : null }, name);
  const finding = html("select", { "aria-label": `Finding on ${label}`, "data-key": `finding ${label}` }, FINDINGS.map(option));
  const because = textField(`Explanation of ${label}`, `because ${label}`, assessment?.because, "Explain your finding");
  const hasStructure = element.flags.includes("means-plus-function") || element.structure;
  const structure = hasStructure && textField(`Structure of ${label}`, `structure ${label}`, element.structure, "Name the structure that performs it");
  const save = () => assess(element, { finding: finding.value, because: because.value, structure: structure ? structure.value : null });
  return saving("finding", [because, structure].filter(Boolean), save, finding);
}

// One field for each run of accepted lines, since a remark belongs to a range.
export function remarkForms(element, { path, citations }, remark) {
  const runs = [];
  for (const quote of citations.filter((it) => it.accepted)) {
    const run = runs.at(-1);
    const goesOn = run?.last + 1 === quote.line && run.remark === quote.remark;
    if (goesOn) run.last = quote.line;
    else runs.push({ first: quote.line, last: quote.line, remark: quote.remark });
  }
  return runs.map((run) => {
    const place = `${path}:${run.first}-${run.last}`;
    const field = textField(`Remark on ${place}`, `remark ${element.label} ${place}`, run.remark, "Remark on these lines");
    const lines = run.first === run.last ? `Line ${run.first}` : `Lines ${run.first}-${run.last}`;
    return saving("remark", [field], () => remark(element, place, field.value.trim()), faint(lines));
  });
}

export function captionForm(caption, change) {
  const part = ([name, option, label]) => html("label", {}, faint(label),
    html("input", { name, value: caption[name], change: ({ target }) => change(option, target.value.trim()) }));
  return html("details", { class: "caption" }, html("summary", {}, "Caption"), CAPTION.map(part));
}
