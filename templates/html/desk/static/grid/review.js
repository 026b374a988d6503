// Shows what publishing would do, and publishes exactly that.

import { showDialog, getElement, formatCount, createElement } from "./dom.js";
import { showStatus } from "./status.js";

export async function reviewAndPublish(draft) {
  const diff = await draft.sendQuery("diff");
  if (!diff) return;
  const { isPublished } = draft.sheet.state;
  const effectText = isPublished
    ? `It makes one new version of each period that it changes. ${formatCount(diff.moves.length, "person", "people")} will be told, in one message${diff.moves.length > 1 ? " each" : ""}.`
    : "It publishes the whole plan with your edits, and posts it to the channel.";
  getElement("review-body").replaceChildren(
    createElement("p", {}, effectText),
    renderWarning("gap", "It breaks hard rules", diff.broken),
    renderWarning("gap", "It leaves positions open", diff.gaps),
    renderWarning("out", "It makes shares uneven", diff.relaxed),
    renderWarning("gap", `${diff.slots[0]}, as slots are lost`, diff.slots.slice(1)),
    renderWarning("out", "Taken off because they are out", diff.removedByAbsence),
    ...diff.moves.map(renderMoves),
  );
  const dialog = getElement("review");
  const hasProblems = diff.broken.length || diff.gaps.length || diff.slots.length;
  dialog.querySelector("[value=publish]").textContent = hasProblems ? "Publish anyway" : "Publish";
  if ((await showDialog(dialog)) !== "publish") return;
  if (await draft.sendCommand("publish", { seen: diff.seen, revision: diff.revision })) {
    showStatus(isPublished ? "Published. Everyone who was moved is being told." : "Published.", "good");
    const { address, period } = getElement("sheet").dataset;
    if (address.includes("/plan-")) location.assign(period);
  }
}

function renderWarning(variant, title, lines) {
  if (!lines.length) return "";
  const items = lines.map((line) => createElement("li", {}, line));
  const summary = createElement("summary", {}, `${title} (${lines.length})`);
  return createElement("details", { class: `notice ${variant}`, open: lines.length <= 5 }, summary, createElement("ul", {}, items));
}

function renderMoves({ name, days }) {
  const terms = days.flatMap(([day, change]) => [createElement("dt", {}, day), createElement("dd", {}, change)]);
  return createElement("section", {}, createElement("h3", {}, name), createElement("dl", {}, terms));
}
