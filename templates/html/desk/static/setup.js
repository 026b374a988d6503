// The set-up pages: pickers, rows of pairs, priority levels, list filters and the matrix's keys.
"use strict";

function matchesQuery(text, query) {
  const words = query.toLowerCase().split(/\s+/);
  return words.every((word) => text.toLowerCase().includes(word.replace(/(?<=...)s$/, "")));
}

function initializePicker(picker) {
  const summary = picker.querySelector("summary");
  const options = picker.querySelector(".options");
  const search = picker.querySelector("[type=search]");
  const dateInputs = [...picker.querySelectorAll("[type=date]")];

  function updateSummary() {
    const labels = [...options.querySelectorAll(":checked")].map((box) => box.parentNode.textContent.trim());
    picker.querySelector("[data-summary]").textContent = labels.join(", ") || picker.dataset.empty;
  }

  function filterOptions() {
    for (const label of options.children) label.hidden = !matchesQuery(label.textContent, search.value);
  }

  function keepTickOrder(box) {
    if (!(box.checked && picker.matches("[data-ordered]"))) return;
    const previous = [...options.querySelectorAll(":checked")].findLast((other) => other !== box);
    previous?.parentNode.after(box.parentNode);
  }

  function tickItem(value) {
    let box = [...options.querySelectorAll("input")].find((input) => input.value === value);
    if (!box) {
      box = Object.assign(document.createElement("input"), { type: "checkbox", name: picker.dataset.name, value });
      options.prepend(document.createElement("label"));
      options.firstChild.append(box, ` ${dateInputs.length ? value.replace("..", " to ") : value}`);
    }
    box.checked = true;
    keepTickOrder(box);
    if (search) {
      search.value = "";
      filterOptions();
    }
    updateSummary();
  }

  function addTypedItem() {
    const dates = dateInputs.map((input) => input.value).filter(Boolean);
    if (dates.length) tickItem(dates.join(".."));
    else if (search?.matches("[data-custom]") && search.value.trim()) tickItem(search.value.trim());
    for (const input of dateInputs) input.value = "";
  }

  function closePicker() {
    // A text that only filtered the options is not a new item.
    if (dateInputs.length || !options.querySelector("label:not([hidden])")) addTypedItem();
    picker.open = false;
  }

  options.addEventListener("change", ({ target }) => {
    keepTickOrder(target);
    target.focus();
    updateSummary();
  });
  search?.addEventListener("input", filterOptions);
  picker.addEventListener("toggle", () => {
    if (picker.open && matchMedia("(hover: hover)").matches) search?.focus();
  });
  picker.addEventListener("click", ({ target }) => {
    if (target.matches("[data-add]")) addTypedItem();
    if (target.matches("[data-clear]")) {
      for (const box of options.querySelectorAll("input")) box.checked = false;
      updateSummary();
    }
    if (target.matches("[data-close]")) {
      closePicker();
      summary.focus();
    }
  });
  picker.addEventListener("keydown", (event) => {
    if (event.key === "Escape") {
      closePicker();
      summary.focus();
    } else if (event.key === "Enter" && event.target.matches("input")) {
      event.preventDefault();
      const visible = [...options.querySelectorAll("label:not([hidden])")];
      const query = event.target === search ? search.value.trim().toLowerCase() : "";
      const match = query && (visible.find((label) => label.textContent.trim().toLowerCase() === query) ?? visible[0]);
      if (event.target.matches("[type=checkbox]")) event.target.click();
      else if (match) tickItem(match.firstChild.value);
      else addTypedItem();
    }
  });
  for (const type of ["pointerdown", "focusin"]) {
    document.addEventListener(type, ({ target }) => picker.open && !picker.contains(target) && closePicker());
  }
}

function initializePairs(pairs) {
  const blankRow = pairs.querySelector("[data-blank]").cloneNode(true);
  pairs.addEventListener("click", ({ target }) => {
    if (target.matches("[data-add-pair]")) {
      target.before(blankRow.cloneNode(true));
      target.previousElementSibling.firstElementChild.focus();
    } else if (target.matches("[data-remove]")) {
      // The row is still posted, so that removing every row clears the field.
      target.previousElementSibling.value = "";
      target.parentNode.hidden = true;
      pairs.lastElementChild.focus();
    }
  });
}

function initializePriority(levels) {
  const penalty = document.getElementById(levels.dataset.priorityFor);
  levels.addEventListener("change", ({ target }) => (penalty.value = target.value));
  penalty.addEventListener("input", () => {
    for (const radio of levels.elements) radio.checked = radio.value === penalty.value.trim();
  });
}

function initializeFilter(search) {
  search.addEventListener("keydown", (event) => event.key === "Enter" && event.preventDefault());
  search.addEventListener("input", () => {
    for (const item of document.querySelectorAll(search.dataset.filters)) {
      item.hidden = !matchesQuery(`${item.textContent} ${item.dataset.keywords ?? ""}`, search.value);
    }
  });
}

function initializeMatrix(matrix) {
  const rows = matrix.querySelector("tbody");
  rows.addEventListener("change", ({ target }) => target.parentNode.classList.toggle("changed"));
  rows.addEventListener("click", ({ target }) => target.matches("td") && target.firstChild.click());
  rows.addEventListener("keydown", (event) => {
    const cell = event.target.parentNode;
    const visibleRows = [...rows.children].filter((row) => !row.hidden);
    const getCellAt = (step) => visibleRows[visibleRows.indexOf(cell.parentNode) + step]?.cells[cell.cellIndex];
    const neighbours = {
      ArrowLeft: cell.previousElementSibling,
      ArrowRight: cell.nextElementSibling,
      ArrowUp: getCellAt(-1),
      ArrowDown: getCellAt(1),
    };
    if (!(event.key in neighbours)) return;
    event.preventDefault();
    neighbours[event.key]?.querySelector("[type=checkbox]")?.focus();
  });
}

document.querySelectorAll(".picker").forEach(initializePicker);
document.querySelectorAll(".pairs").forEach(initializePairs);
document.querySelectorAll("[data-priority-for]").forEach(initializePriority);
document.querySelectorAll("[data-filters]").forEach(initializeFilter);
document.querySelectorAll(".matrix").forEach(initializeMatrix);
