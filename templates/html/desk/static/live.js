// Polls for updates while a job is running, and confirms destructive actions.
"use strict";

const BUSY_POLL_INTERVAL_MS = 1500;
const IDLE_POLL_INTERVAL_MS = 20000;

const liveRegion = document.getElementById("live");
let renderedHtml = liveRegion?.innerHTML;

// A form's `request_id` differs in every rendering, so it is left out of the comparison.
const stripRequestIds = (html) => html.replaceAll(/name="request_id" value="\w+"/g, "");

const isWorking = () => liveRegion.querySelector(".working") !== null;

// Re-rendering moves buttons, so an unexpected update only shows a reload prompt.
function offerReload() {
  const link = Object.assign(document.createElement("a"), { href: "", textContent: "Show it" });
  const notice = Object.assign(document.createElement("p"), { className: "notice change reload-prompt" });
  notice.setAttribute("role", "status");
  notice.append("Something has changed here. ", link);
  liveRegion.after(notice);
}

function replaceContent(html) {
  const focusedText = liveRegion.contains(document.activeElement) && document.activeElement.textContent;
  const listControls = () => [...liveRegion.querySelectorAll("a, button, summary")];
  liveRegion.innerHTML = renderedHtml = html;
  listControls().find((control) => control.textContent === focusedText)?.focus();
}

async function pollPage() {
  try {
    const response = await fetch(location.href);
    if (response.status === 401) return location.reload();
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    const html = page.getElementById("live")?.innerHTML ?? renderedHtml;
    const hasChanged = stripRequestIds(html) !== stripRequestIds(renderedHtml);
    if (hasChanged && !isWorking()) return offerReload();
    if (hasChanged) replaceContent(html);
  } catch {
    // The daemon may be restarting. The next poll retries.
  }
  schedulePoll();
}

function schedulePoll() {
  if (isWorking()) setTimeout(pollPage, BUSY_POLL_INTERVAL_MS);
  else if ("watch" in liveRegion.dataset) setTimeout(pollPage, IDLE_POLL_INTERVAL_MS);
}

if (liveRegion) schedulePoll();

document.addEventListener("submit", (event) => {
  const question = event.target.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
});

// On a phone, a month is wider than the screen. Start at today.
for (const today of document.querySelectorAll('.scroll [aria-current="date"]')) {
  const region = today.closest(".scroll");
  region.scrollLeft = today.offsetLeft - region.querySelector("th").offsetWidth;
}
