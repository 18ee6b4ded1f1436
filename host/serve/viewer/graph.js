// A function between its callers and its callees, each side a tree.

import { call } from "./api.js";
import { address, faint, html, svg } from "./dom.js";

const [WIDTH, HEIGHT, COLUMN, ROW] = [210, 42, 262, 52];
const MOST_EACH_SIDE = 120;

// The rows come in the order of a tree, each with its depth.
function grow(rows) {
  const way = [{ children: [] }];
  for (const row of rows) {
    way[row.depth] = { ...row, children: [] };
    way[row.depth - 1].children.push(way[row.depth]);
  }
  return way[0];
}

// Gives each leaf a row, and each parent the middle of its children's. Returns the next free row.
function arrange(node, free) {
  const after = node.children.reduce((next, child) => arrange(child, next), free);
  node.row = node.children.length ? (node.children[0].row + node.children.at(-1).row) / 2 : free;
  return Math.max(after, free + 1);
}

function box({ name: bare = "?", qualified = bare, unit }, x, y, kind, depth) {
  const name = [qualified, bare].find((it) => it.length <= 24) ?? `${bare.slice(0, 23)}…`;
  const where = unit ? `${unit.path}:${unit.start_line}` : "not in the code";
  const link = (href, ...children) => (unit ? svg("a", { href }, children) : children);
  return svg("g", { class: unit ? kind : "outside", transform: `translate(${x} ${y})` },
    svg("title", {}, `${qualified}, ${where}`),
    link(address("graph", { unit: where, depth }), svg("rect", { width: WIDTH, height: HEIGHT, rx: 6 }), svg("text", { x: 10, y: 18 }, name)),
    link(address("source", { path: unit?.path, line: unit?.start_line }), svg("text", { x: 10, y: 34, class: "place" }, where.length > 28 ? `…${where.slice(-27)}` : where)));
}

export async function graphPage({ unit = "", depth = "2" }) {
  const tree = (direction) => call("call_tree", { name: unit, direction, depth, limit: MOST_EACH_SIDE });
  const own = await call("extract", { units: unit, all: true });
  const [centre] = own.results;
  if (!centre) throw new Error(own.remarks.at(-1) ?? `Nothing is named ${unit}.`);
  if (own.results.length > 1) {
    const choice = ({ qualified, path, start_line }) => html("li", {}, html("a", { href: address("graph", { unit: `${path}:${start_line}` }) }, qualified), " ", faint(`${path}:${start_line}`));
    return html("div", { class: "page" }, html("h1", {}, `Which ${unit}?`), html("ol", { class: "results" }, own.results.map(choice)));
  }
  const answers = await Promise.all([tree("callers"), tree("callees")]);
  const sides = answers.map((answer) => grow(answer.results));
  const heights = sides.map((side) => arrange(side, 0));
  const [left, right] = answers.map((answer) => Math.max(0, ...answer.results.map((row) => row.depth)));
  const middle = Math.max(...sides.map((side) => side.row));
  const shapes = [];
  sides.forEach((side, position) => {
    const at = (node) => [(left + (position ? 1 : -1) * (node.depth ?? 0)) * COLUMN + 2, (node.row + middle - side.row) * ROW + 2];
    const draw = (parent) => {
      for (const child of parent.children) {
        const [[x1, y1], [x2, y2]] = position ? [at(parent), at(child)] : [at(child), at(parent)];
        const [start, bend, half] = [x1 + WIDTH, (x1 + WIDTH + x2) / 2, HEIGHT / 2];
        const d = `M${start} ${y1 + half}C${bend} ${y1 + half} ${bend} ${y2 + half} ${x2 - 8} ${y2 + half}H${x2}`;
        shapes.push(svg("path", { d, class: `edge ${child.resolution}`, "marker-end": "url(#arrow)" }, svg("title", {}, `${child.resolution}, at ${child.path}:${child.line}`)));
        shapes.push(box(child, ...at(child), "node", depth));
        draw(child);
      }
    };
    draw(side);
  });
  const height = Math.max(...sides.map((side, position) => heights[position] + middle - side.row)) * ROW;
  const undrawn = answers.reduce((sum, answer) => sum + answer.total - answer.results.length, 0);
  return html("div", { class: "page wide" },
    html("h1", {}, centre.qualified ?? unit),
    html("p", { class: "bar" },
      faint("Callers stand to the left. A dashed arrow is a guess. Depth:"),
      ["1", "2", "3", "4"].map((it) => (it === depth ? html("b", {}, it) : html("a", { href: address("graph", { unit, depth: it }) }, it))),
      undrawn > 0 && html("span", { class: "caution" }, `${undrawn} more calls are not drawn.`)),
    html("div", { class: "drawing" }, svg("svg", { class: "graph", width: (left + right) * COLUMN + WIDTH + 4, height, role: "group", "aria-label": "Call graph" },
      svg("marker", { id: "arrow", markerWidth: 8, markerHeight: 8, refX: 8, refY: 4, orient: "auto" }, svg("path", { d: "M0 0 8 4 0 8z" })),
      shapes,
      box({ ...centre, unit: centre }, left * COLUMN + 2, middle * ROW + 2, "centre chosen", depth))));
}
