// Refreshes the board periodically, shows a warning if that fails, and filters its rows.
"use strict";

const REFRESH_INTERVAL_MS = 30000;
const FETCH_TIMEOUT_MS = 10000;

const board = document.getElementById("board");
const search = document.getElementById("search");
const errorBanner = document.getElementById("refresh-error");

const normalizeText = (text) => text.toLowerCase().normalize("NFKD").replace(/\p{M}/gu, "");

function filterRows() {
  const words = normalizeText(search.value).split(/\s+/);
  const rows = [...board.querySelectorAll("[data-search]")];
  for (const row of rows) row.hidden = !words.every((word) => row.dataset.search.includes(word));
  document.getElementById("no-match").hidden = !rows.length || rows.some((row) => !row.hidden);
}

function showWarning(text) {
  errorBanner.textContent = text;
  errorBanner.hidden = !text;
  board.classList.toggle("stale", Boolean(text));
}

async function refreshBoard() {
  try {
    const response = await fetch(location.href, { signal: AbortSignal.timeout(FETCH_TIMEOUT_MS) });
    if (response.status === 404) {
      board.replaceChildren();
      board.hidden = true;
      return showWarning("This link has been revoked. Ask the department for the new one.");
    }
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    const focusedUrl = board.contains(document.activeElement) && document.activeElement.href;
    board.replaceChildren(...page.getElementById("board").childNodes);
    board.hidden = false;
    showWarning("");
    filterRows();
    [...board.querySelectorAll("a")].find((link) => link.href === focusedUrl)?.focus();
  } catch {
    const shownTime = board.querySelector("time")?.textContent;
    if (shownTime) showWarning(`The board can't refresh, and may be out of date. It shows ${shownTime}. Trying again.`);
  }
}

search.addEventListener("input", filterRows);
search.form.addEventListener("submit", (event) => event.preventDefault());
// Refresh immediately after the screen wakes or the network state changes.
document.addEventListener("visibilitychange", () => document.hidden || refreshBoard());
for (const eventName of ["online", "offline"]) addEventListener(eventName, refreshBoard);
setInterval(refreshBoard, REFRESH_INTERVAL_MS);
filterRows();
