// The dialog that assigns to the selected cells: their current entries, and a searchable list.

import { fetchCandidateChoices, listEntryChoices } from "./choices.js";
import { getElement, createElement } from "./dom.js";
import { isSingleCell } from "./edits.js";

const [dialog, search, list] = ["picker", "picker-search", "picker-options"].map(getElement);
const normalizeText = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();

export class Picker {
  #choices = null; // null while they are being fetched
  #loading;
  #visibleOptions = [];
  #activeIndex = 0;

  constructor(draft) {
    this.draft = draft;
    search.addEventListener("input", () => this.#renderOptions());
    for (const control of [search, list]) control.addEventListener("keydown", (event) => this.#onKey(event));
    dialog.addEventListener("click", (event) => event.target === dialog && dialog.close());
  }

  open(range, cell, initialText = "") {
    const { sheet } = this.draft;
    getElement("picker-title").textContent = formatTitle(sheet, range);
    getElement("picker-current").replaceChildren(...(isSingleCell(range) ? this.#renderCurrentEntries(range.top, range.first) : []));
    search.value = initialText;
    const isRanked = sheet.isByDuty && isSingleCell(range);
    this.#setChoices(isRanked ? fetchCandidateChoices(this.draft, range.top, range.first) : listEntryChoices(sheet, range));
    dialog.showModal();
    positionDialog(cell);
    // On a touch screen the keyboard would cover the list.
    (matchMedia("(pointer: coarse)").matches && !initialText ? list : search).focus();
  }

  /** Lists the choices, which may be a promise of them. */
  #setChoices(choices) {
    this.#loading = choices;
    this.#choices = Array.isArray(choices) ? choices : null;
    this.#renderOptions();
    choices.then?.((loadedChoices) => {
      if (this.#loading !== choices) return;
      this.#choices = loadedChoices ?? [];
      loadedChoices ? this.#renderOptions() : dialog.close();
    });
  }

  #renderCurrentEntries(row, day) {
    const { sheet } = this.draft;
    const currentEntries = sheet.getEntries(row, day);
    return currentEntries.map((entry) => {
      const { name } = sheet.entryItems[entry];
      const renderButton = (label, onclick) =>
        createElement("button", { class: "small", "aria-label": `${label} ${name}`, onclick }, label);
      const remove = () => this.#applyChoice({ buildStep: () => ({ remove: [sheet.getAssignment(row, day, entry)] }) });
      const replace = () => {
        getElement("picker-current").replaceChildren(createElement("li", {}, `In place of ${name}:`));
        this.#setChoices(fetchCandidateChoices(this.draft, row, day, entry));
        search.focus();
      };
      const hasSeveralAssignees = sheet.isByDuty && currentEntries.length > 1;
      return createElement("li", {}, createElement("span", {}, name),
        hasSeveralAssignees && renderButton("Replace", replace), renderButton("Remove", remove));
    });
  }

  #renderOptions() {
    const words = normalizeText(search.value).split(/\s+/).filter(Boolean);
    const filterChoices = (isMatch) =>
      (this.#choices ?? []).filter(({ label }) => words.every((word) => isMatch(normalizeText(label), word)));
    // Prefer word-prefix matches, and fall back to substring matches.
    const prefixMatches = filterChoices((label, word) => ` ${label}`.replace(/[-/(]/g, " ").includes(` ${word}`));
    const choices = prefixMatches.length ? prefixMatches : filterChoices((label, word) => label.includes(word));
    const groups = new Map();
    this.#visibleOptions = choices.map((choice, index) => {
      const option = createElement(
        "div",
        { role: "option", id: `choice-${index}`, class: choice.isIneligible && "unfit", onclick: () => this.#applyChoice(choice) },
        createElement("b", {}, choice.label),
        createElement("small", {}, ` ${choice.detail}`),
        choice.notes.map((note) => createElement("p", {}, note)),
      );
      if (!groups.has(choice.group)) groups.set(choice.group, renderGroup(choice.group));
      groups.get(choice.group).append(option);
      return { choice, option };
    });
    const emptyText = this.#choices ? "Nothing matches." : "Checking who could take it…";
    const empty = createElement("div", { role: "option", "aria-disabled": "true", class: "quiet" }, emptyText);
    list.replaceChildren(...(choices.length ? groups.values() : [empty]));
    list.scrollTop = 0;
    this.#activateOption(Math.max(0, choices.findIndex(({ label }) => normalizeText(label) === words.join(" "))));
  }

  #activateOption(index) {
    this.#visibleOptions[this.#activeIndex]?.option.removeAttribute("aria-selected");
    this.#activeIndex = Math.max(0, Math.min(index, this.#visibleOptions.length - 1));
    const option = this.#visibleOptions[this.#activeIndex]?.option;
    option?.setAttribute("aria-selected", "true");
    if (index) option?.scrollIntoView({ block: "nearest" });
    for (const control of [search, list]) control.setAttribute("aria-activedescendant", option?.id ?? "");
  }

  async #onKey(event) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step && event.key !== "Enter") return;
    event.preventDefault();
    if (step) return this.#activateOption(this.#activeIndex + step);
    if (!this.#choices) await this.#loading; // Enter was pressed before the choices arrived
    if (dialog.open && this.#visibleOptions.length) this.#applyChoice(this.#visibleOptions[this.#activeIndex].choice);
  }

  #applyChoice({ buildStep }) {
    dialog.close();
    this.draft.sendEdit(buildStep);
  }
}

function renderGroup(name) {
  const heading = createElement("div", { class: "group", "aria-hidden": "true" }, name);
  return createElement("div", { role: "group", "aria-label": name }, heading);
}

function formatTitle(sheet, { top, bottom, first, last }) {
  const rows = sheet.rows[top].name + (bottom > top ? ` and ${bottom - top} more` : "");
  return `${rows}, ${sheet.days[first].label}${last > first ? ` to ${sheet.days[last].label}` : ""}`;
}

/** On a wide screen the dialog is positioned next to the cell, so that the day stays in view. */
function positionDialog(cell) {
  const [box, dialogBox, margin] = [cell.getBoundingClientRect(), dialog.getBoundingClientRect(), 8];
  const left = box.right + margin + dialogBox.width < innerWidth ? box.right + margin : box.left - margin - dialogBox.width;
  dialog.style.setProperty("--left", `${Math.max(margin, left)}px`);
  dialog.style.setProperty("--top", `${Math.max(margin, Math.min(box.top, innerHeight - dialogBox.height - margin))}px`);
}
