// Builds pages from nodes. No string ever becomes markup, so evidence stays text.

// Controls, and characters that reorder what is on the screen.
const UNSAFE = /[\u0000-\u0008\u000b-\u001f\u007f-\u009f\u202a-\u202e\u2066-\u2069]/g;

function visible(text) {
  return text.replace(UNSAFE, (sign) => `<U+${sign.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}>`);
}

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else if (value != null) node.setAttribute(name, value);
  }
  for (const child of children.flat(Infinity)) {
    if (child != null && child !== false) node.append(child instanceof Node ? child : visible(String(child)));
  }
  return node;
}

export function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

export function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

// All that a page shows is in its address, which a browser never sends to the server.
export function place() {
  const [page, query] = location.hash.slice(1).split(/\?(.*)/s);
  return { ...Object.fromEntries(new URLSearchParams(query)), page };
}

export function address(page, parameters = {}) {
  const given = Object.entries({ index: place().index, ...parameters }).filter(([, value]) => value);
  return given.length ? `#${page}?${new URLSearchParams(given)}` : `#${page}`;
}

export function faint(...children) {
  return html("span", { class: "faint" }, children);
}

export function remarks(answer) {
  return answer.remarks.map((remark) => html("p", { class: "faint" }, remark));
}

export function count(number, noun) {
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
}
