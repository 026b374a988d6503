// Requests to the daemon about one draft.

import { getElement } from "./dom.js";

const ATTEMPT_DELAYS_MS = [0, 300, 1000, 3000];

const baseUrl = getElement("sheet").dataset.address;
const headers = {
  Accept: "application/json",
  "X-CSRF-Token": document.querySelector("meta[name=csrf-token]").content,
};

const createRequestId = () => crypto.getRandomValues(new Uint32Array(4)).join("-");

/** The daemon rejected a request, or is unreachable. The message is shown to the user. */
export class RequestError extends Error {}

/** Retries when no JSON response arrives. A retried POST has the same key, so it runs only once. */
async function fetchJson(path, query, options) {
  for (const delayMs of ATTEMPT_DELAYS_MS) {
    if (delayMs) await new Promise((resolve) => setTimeout(resolve, delayMs));
    const response = await fetch(`${baseUrl}/${path}?${new URLSearchParams(query)}`, options).catch(() => null);
    const body = await response?.json().catch(() => null);
    if (body && response.ok) return body;
    if (body) throw new RequestError(body.error);
  }
  throw new RequestError("The server does not answer. Reload the page to see whether that was saved.");
}

export const getJson = (path, query = {}) => fetchJson(path, query, { headers });

export const postJson = (path, query, fields) =>
  fetchJson(path, query, {
    method: "POST",
    headers: { ...headers, "Content-Type": "application/json", "Idempotency-Key": createRequestId() },
    body: JSON.stringify(fields),
  });
