// Shows the page that the address names.

import { TokenNeeded, call, keepToken } from "./api.js";
import { claimPage } from "./claim.js";
import { address, count, html, place } from "./dom.js";
import { graphPage } from "./graph.js";
import { MODES, searchPage } from "./search.js";
import { sourcePage } from "./source.js";

const PAGES = new Map(Object.entries({ search: searchPage, source: sourcePage, graph: graphPage, claim: claimPage }));
const [main, form, indexes, trouble] = ["main", "#search", "#index", "#trouble"].map((it) => document.querySelector(it));
let latest = 0;

async function homePage() {
  const status = await call("status");
  const languages = Object.entries(status.languages).sort(([, a], [, b]) => b.lines - a.lines);
  const row = (cell, values) => html("tr", {}, values.map((value) => html(cell, {}, value.toLocaleString("en"))));
  return html("div", { class: "page" },
    html("h1", {}, status.name ?? "Index"),
    html("p", {}, `${count(status.files, "file")}, ${count(status.lines, "line")} and ${count(status.functions, "function")}, as of ${status.built}.`),
    html("table", {},
      row("th", ["Language", "Files", "Lines", "Functions"]),
      languages.map(([name, tally]) => row("td", [name, tally.files, tally.lines, tally.functions]))),
    html("p", { class: "bar" },
      ["files", "entries", "magic", "unresolved", "notes"].map((mode) => html("a", { href: address("search", { mode }) }, MODES.get(mode).label))));
}

function tokenPage() {
  const field = html("input", { type: "password", name: "token", "aria-label": "Token", size: 40 });
  const submit = (event) => {
    event.preventDefault();
    keepToken(field.value.trim());
    show();
  };
  return html("form", { class: "page", submit }, html("p", {}, "This server needs its token."), field, " ", html("button", {}, "Open"));
}

async function listIndexes() {
  // A server that masks does not list them.
  const { results } = await call("index_list").catch(() => ({ results: [] }));
  const others = results.filter((it) => !it.current).map((it) => html("option", { value: it.name }, it.name));
  indexes.replaceChildren(html("option", { value: "" }, results.find((it) => it.current)?.name ?? "The server's index"), ...others);
  indexes.hidden = others.length === 0;
  indexes.value = place().index ?? "";
}

function hint() {
  form.q.placeholder = MODES.get(form.mode.value)?.hint ?? "";
}

async function show() {
  const [here, turn] = [place(), ++latest];
  if (here.page === "search") [form.mode.value, form.q.value, form.path.value] = [here.mode ?? "find", here.q ?? "", here.path ?? ""];
  hint();
  document.querySelector("#home").href = address("");
  document.querySelector("#claim").href = address("claim");
  trouble.hidden = true;
  main.setAttribute("aria-busy", true);
  const failed = (error) => (error instanceof TokenNeeded ? tokenPage() : html("p", { class: "page error" }, error.message));
  const [page] = await Promise.all([(PAGES.get(here.page) ?? homePage)(here).catch(failed), listIndexes()]);
  // A slow answer must not replace a later one.
  if (turn !== latest) return;
  main.replaceChildren(page);
  main.setAttribute("aria-busy", false);
  main.scrollTo(0, 0);
  main.querySelector(".chosen")?.scrollIntoView({ block: "center", inline: "center" });
  document.title = [here.q ?? here.unit ?? here.path ?? here.page, "Inquest"].filter(Boolean).join(" – ");
}

form.mode.append(...[...MODES].map(([value, { label }]) => html("option", { value }, label)));
form.mode.addEventListener("change", hint);
form.addEventListener("submit", (event) => {
  event.preventDefault();
  const next = address("search", Object.fromEntries(new FormData(form)));
  if (location.hash === next) show();
  else location.hash = next;
});
indexes.addEventListener("change", () => (location.hash = address("", { index: indexes.value })));
addEventListener("hashchange", show);
addEventListener("unhandledrejection", ({ reason }) => {
  trouble.textContent = reason.message;
  trouble.hidden = false;
});
show();
