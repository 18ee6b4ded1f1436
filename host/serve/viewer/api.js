// Calls to the server.

import { place } from "./dom.js";

export class TokenNeeded extends Error {}

export function keepToken(token) {
  sessionStorage.setItem("token", token);
}

async function post(route, parameters) {
  const token = sessionStorage.getItem("token");
  const headers = { "Content-Type": "application/json", ...(token && { Authorization: `Bearer ${token}` }) };
  const body = JSON.stringify({ index: place().index, ...parameters });
  const response = await fetch(`api/${route}`, { method: "POST", headers, body }).catch(() => {
    throw new Error("The server does not answer. Is `inquest serve` still running?");
  });
  if (response.ok) return response;
  const { error } = await response.json();
  throw response.status === 401 ? new TokenNeeded(error) : new Error(error);
}

export async function call(operation, parameters = {}) {
  return (await post(operation, parameters)).json();
}

export async function download(operation, parameters, ending) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(await (await post(`${operation}?as=${ending}`, parameters)).blob());
  link.download = `chart.${ending}`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
