// Reorders the closure order by dragging or with buttons, and keeps the form's field in step.
"use strict";

const order = document.getElementById("closure-order");
const others = document.getElementById("closure-others");
let dragged = null;

function recordMove(entry) {
  const entries = [...order.children];
  document.querySelector('[name="is:order"]').value = entries.map((e) => e.dataset.label).join("\n");
  const rank = entries.indexOf(entry) + 1;
  const position = rank ? `${rank} of ${entries.length}` : "not in the order";
  document.getElementById("closure-status").textContent = `${entry.dataset.name} is ${position}.`;
}

const ACTIONS = {
  up: (entry) => entry.previousElementSibling?.before(entry),
  down: (entry) => entry.nextElementSibling?.after(entry),
  remove: (entry) => others.prepend(entry),
  add: (entry) => order.append(entry),
};
const FOCUS_AFTER = { add: "up", remove: "add" };

for (const list of document.querySelectorAll(".closure")) {
  list.addEventListener("click", (event) => {
    const { action } = event.target.dataset;
    if (!action) return;
    const entry = event.target.closest("li");
    ACTIONS[action](entry);
    entry.querySelector(`[data-action="${FOCUS_AFTER[action] ?? action}"]`).focus();
    recordMove(entry);
  });
  list.addEventListener("dragstart", (event) => (dragged = event.target.closest?.("li")));
  list.addEventListener("dragend", () => (dragged = null));
}

for (const list of [order, others]) {
  list.addEventListener("dragover", (event) => dragged && event.preventDefault());
  list.addEventListener("drop", (event) => {
    event.preventDefault();
    const next = [...list.children].find((entry) => {
      const { top, height } = entry.getBoundingClientRect();
      return entry !== dragged && event.clientY < top + height / 2;
    });
    list.insertBefore(dragged, next ?? null);
    recordMove(dragged);
  });
}
