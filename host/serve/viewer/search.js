// Every kind of search, and its results.

import { call } from "./api.js";
import { address, faint, html, remarks } from "./dom.js";

const PAGE = 50;

// Each has its operation, and the argument that takes the query.
export const MODES = new Map(Object.entries({
  find: { label: "Meaning", operation: "find", key: "question", hint: "how are old entries evicted" },
  text: { label: "Text", operation: "search", key: "text", hint: "exact text, in any case" },
  regex: { label: "Regex", operation: "search", key: "text", fixed: { regex: true }, hint: "retry_\\w+" },
  multisect: { label: "Multisect", operation: "multisect", key: "terms", hint: "cookie;/session|token/;NOT test" },
  claim: { label: "Claim", operation: "claim_search", key: "text", hint: "a claim, or one of its elements" },
  functions: { label: "Functions", operation: "functions", key: "filter", hint: "part of a name" },
  classes: { label: "Classes", operation: "classes", key: "filter", hint: "part of a name" },
  files: { label: "Files", operation: "files", key: "filter", hint: "part of a path" },
  callers: { label: "Callers of", operation: "callers", key: "name", fixed: { all: true }, hint: "a function's name" },
  similar: { label: "Similar to", operation: "similar", key: "subject", hint: "a function's name" },
  entries: { label: "Entry points", operation: "entry_points" },
  unresolved: { label: "Missing code", operation: "unresolved", key: "filter", hint: "part of a name" },
  magic: { label: "Magic numbers", operation: "magic", key: "what", hint: "0xEDB88320, or crc" },
  strings: { label: "Strings", operation: "strings", key: "filter", hint: "part of a string" },
  history: { label: "History", operation: "history_find", key: "text", hint: "a change, in words" },
  notes: { label: "Notes", operation: "note_find", withoutQuery: "note_list", key: "words", hint: "words of a note" },
  ask: { label: "Ask", operation: "ask", key: "question", fixed: { limit: undefined }, hint: "a question for the server's model" },
}));

function marked(text, needle) {
  const at = needle ? text.toLowerCase().indexOf(needle.toLowerCase()) : -1;
  return at < 0 ? text : [text.slice(0, at), html("mark", {}, text.slice(at, at + needle.length)), text.slice(at + needle.length)];
}

function quote(path, line, text, needle) {
  return html("div", { class: "line" }, html("a", { href: address("source", { path, line }) }, line), html("code", {}, marked(text.trim().slice(0, 400), needle)));
}

function result(row, { mode, q }) {
  if (row.commit) {
    const files = row.files.slice(0, 6).map((path) => html("a", { href: address("source", { path }) }, path));
    return html("li", {}, html("div", { class: "bar" }, html("span", { class: "name" }, row.subject), faint(`${row.commit.slice(0, 12)}, ${row.date}, ${row.author}`)), html("div", { class: "bar faint" }, files));
  }
  const { path } = row;
  const line = row.line ?? row.start_line;
  const href = !path ? address("search", { mode: "callers", q: row.name })
    : row.scope === "folder" ? address("search", { mode: "files", path }) : address("source", { path, line });
  const name = row.qualified ?? row.function ?? row.name;
  const facts = [name && path && (line ? `${path}:${line}` : path), row.scope ?? row.kind, row.resolution, row.meaning, row.value, row.library, row.status, row.reason, row.calls && `${row.calls} calls`, row.score?.toFixed(2)];
  const evidence = (row.evidence ?? []).map((it) => it.text != null ? quote(it.path ?? path, it.line, it.text)
    : it.words && html("div", { class: "faint" }, `${it.element}: ${it.words.join(" ")}`));
  return html("li", {},
    html("div", { class: "bar" },
      html("a", { class: "name", href }, name ?? path),
      faint(facts.filter(Boolean).join(" · ")),
      ["function", "method"].includes(row.kind) && html("a", { class: "faint end", href: address("graph", { unit: `${path}:${line}` }) }, "call graph")),
    mode === "notes" ? html("div", {}, row.text, row.tags.map((tag) => ` #${tag}`)) : row.text != null && quote(path, line, row.text, mode === "text" && q),
    evidence);
}

export async function searchPage({ mode = "find", q, path, limit }) {
  const kind = MODES.get(mode);
  if (!kind) throw new Error(`There is no search named ${mode}.`);
  const most = Number(limit) || PAGE;
  const operation = q ? kind.operation : (kind.withoutQuery ?? kind.operation);
  const answer = await call(operation, { ...(kind.key && { [kind.key]: q }), path, limit: most, ...kind.fixed });
  const more = answer.total > answer.results.length && html("a", { href: address("search", { mode, q, path, limit: most * 4 }) }, "Show more");
  return html("div", { class: "page" },
    answer.answer && html("p", {}, answer.answer, " ", faint(`The model's words; confidence ${answer.confidence}.`)),
    html("ol", { class: "results" }, (answer.results.length ? answer.results : (answer.shown ?? [])).map((row) => result(row, { mode, q }))),
    html("p", { class: "bar" }, faint(`${answer.results.length} of ${answer.total.toLocaleString("en")}`), more),
    remarks({ remarks: answer.remarks.filter((remark) => !remark.includes("--limit")) }));
}
