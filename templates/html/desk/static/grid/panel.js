// The side panel: summary badges, merge conflicts, and the problems, totals or changes tab.

import { getElement, formatCount, createElement } from "./dom.js";
import { isAnyRequired, sumOpenPositions } from "./sheet.js";
import { formatPatientCount } from "./status.js";

const MAX_LIST_ITEMS = 150;
const SEVERITY_TITLES = {
  broken: "Hard rules broken",
  preexisting: "Already broken when published",
  relaxed: "Rules that give way",
  soft: "Wishes and soft rules not met",
};

export class Panel {
  #tab = "renderProblems";
  #expandedByTitle = new Map(); // whether the user has left each list open

  /** `editor` provides `goToCell`, `discard` and `draft`. */
  constructor(editor) {
    this.editor = editor;
    for (const button of document.querySelectorAll("[data-tab]")) {
      button.addEventListener("click", () => {
        this.#tab = button.dataset.tab;
        this.draw();
      });
    }
  }

  draw() {
    const { sheet } = this.editor.draft;
    for (const button of document.querySelectorAll("[data-tab]")) {
      button.setAttribute("aria-pressed", button.dataset.tab === this.#tab);
    }
    getElement("verdict").replaceChildren(...this.#renderVerdict(sheet));
    getElement("conflicts").hidden = !sheet.state.conflicts.length;
    getElement("conflicts").replaceChildren(...this.#renderConflicts(sheet));
    getElement("panel").replaceChildren(...this[this.#tab](sheet));
  }

  renderProblems(sheet) {
    const { gaps, violations, violationCounts, lostSlots } = sheet.state;
    const renderGap = ([day, duty, positionCount, , rule]) =>
      this.#renderItem({ duty, day }, sheet.days[day].label + (positionCount > 1 ? `, ${positionCount} positions` : ""),
        sheet.duties[duty].shortName + (rule && ` (${rule})`));
    const renderGapList = (title, required) => {
      const matchingGaps = gaps.filter((gap) => gap[3] === required);
      return this.#renderList(title, sumOpenPositions(matchingGaps), required || !isAnyRequired(gaps), matchingGaps, renderGap);
    };
    const renderViolationList = (severity) =>
      this.#renderList(SEVERITY_TITLES[severity], violationCounts[severity], severity === "broken",
        violations.filter((violation) => violation.severity === severity),
        ({ people, first, rule, text }) => this.#renderItem({ person: people[0], day: first }, rule, text));
    const lists = [
      renderViolationList("broken"),
      this.#renderList("Scanner slots lost", lostSlots.length, true, lostSlots,
        ({ day, vacated, text }) => this.#renderItem({ duty: vacated[0], day }, "", text)),
      renderGapList("Required positions open", true),
      renderGapList("Other positions open", false),
      ...["preexisting", "relaxed", "soft"].map(renderViolationList),
    ].filter(Boolean);
    return lists.length ? lists : [createElement("p", { class: "empty" }, "Every position is covered and every rule is kept.")];
  }

  renderTotals(sheet) {
    const { headings, people, rules } = sheet.state.totals;
    const renderBalance = ([total, fair, surplus]) => {
      const balanceClass = Math.abs(surplus) < Math.max(1, fair / 10) ? "" : surplus > 0 ? "over" : "under";
      return createElement("td", { class: `number ${balanceClass}` }, `${total} `, createElement("small", {}, `/ ${fair}`));
    };
    const renderTable = (labels, balancesByPerson) => {
      const headerCells = labels.map((label) => createElement("th", { scope: "col", class: "number" }, label));
      const rows = Object.entries(balancesByPerson).map(([person, balances]) =>
        createElement("tr", {}, createElement("th", { scope: "row" }, sheet.people[person].name), balances.map(renderBalance)));
      return createElement("table", {},
        createElement("thead", {}, createElement("tr", {}, createElement("th", { scope: "col" }, "Person"), headerCells)),
        createElement("tbody", {}, rows));
    };
    return [
      createElement("p", { class: "hint" }, "Count / fair share, on these days."),
      renderTable(headings, people),
      ...rules.map((rule) => renderTable([rule.name], rule.people)),
    ];
  }

  renderChanges(sheet) {
    const changes = listChangedDays(sheet);
    const formatDuties = (duties) => duties.map((duty) => sheet.duties[duty].shortName).join(" + ") || "off";
    const renderLine = ({ day, person, added, removed }) => {
      const after = sheet.dutyIndex.at(person, day);
      const before = [...after.filter((duty) => !added.includes(duty)), ...removed];
      const title = `${sheet.days[day].label}, ${sheet.people[person].name}`;
      return this.#renderItem({ person, day }, title, `${formatDuties(before)} → ${formatDuties(after)}`);
    };
    const discard = { class: "small danger", onclick: () => this.editor.discard() };
    return [
      this.#renderList("Not yet published", changes.length, true, changes, renderLine) ??
        createElement("p", { class: "empty" }, "The draft changes nobody's duties."),
      sheet.state.revision ? createElement("button", discard, "Discard the draft…") : "",
    ];
  }

  /** Renders the summary badges. One that counts problems leads to the first of them. */
  #renderVerdict(sheet) {
    const { gaps, violations, violationCounts, lostSlots, patientCount, isPublished } = sheet.state;
    const [openCount, changeCount] = [sumOpenPositions(gaps), listChangedDays(sheet).length];
    const renderBadge = (variant, text) => createElement("span", { class: `badge ${variant}` }, text);
    const renderLink = (variant, text, location) =>
      createElement("button", { class: `badge ${variant}`, onclick: () => this.editor.goToCell(location) }, text);
    const gap = gaps.find(([, , , isRequired]) => isRequired) ?? gaps[0];
    const [lostSlot] = lostSlots;
    const violation = violations.find(({ severity }) => severity === "broken" || severity === "preexisting");
    const brokenCount = violationCounts.broken + violationCounts.preexisting;
    return [
      gap ? renderLink(isAnyRequired(gaps) ? "gap" : "out", `${openCount} open`, { day: gap[0], duty: gap[1] }) : "",
      lostSlot
        ? renderLink("gap", patientCount ? formatPatientCount(patientCount, isPublished) : "Slots lost", { day: lostSlot.day, duty: lostSlot.vacated[0] })
        : "",
      gap || lostSlot ? "" : renderBadge("good", "All covered"),
      violation
        ? renderLink(violationCounts.broken ? "gap" : "out", `${brokenCount} broken`, { day: violation.first, person: violation.people[0] })
        : renderBadge("good", "Hard rules kept"),
      changeCount ? renderBadge("change", formatCount(changeCount, "change")) : "",
    ];
  }

  #renderConflicts(sheet) {
    const { conflicts } = sheet.state;
    const renderButton = (label, fields) => {
      const onclick = () => this.editor.draft.sendCommand("settle", { ...fields, seen: sheet.state.stamp }).then(() => this.editor.focus());
      return createElement("button", { class: "small", onclick }, label);
    };
    const renderConflict = ({ key, day, mine, theirs, invalidReason }) =>
      createElement("li", {},
        createElement("b", {}, sheet.days[day].label),
        createElement("p", {}, `You had: ${mine.join("; ")}.`),
        createElement("p", {}, invalidReason ||
          (theirs.length ? `Published since: ${theirs.join("; ")}. “Keep mine” removes that.` : "That day has changed since.")),
        createElement("div", { class: "actions" },
          !invalidReason && renderButton("Keep mine", { conflict: key, reapply: true }),
          renderButton("Drop mine", { conflict: key })));
    return [
      createElement("h2", {}, "Set aside, because things changed"),
      createElement("ul", { class: "rows" }, conflicts.slice(0, MAX_LIST_ITEMS).map(renderConflict)),
      conflicts.length > 1 ? renderButton("Drop all of these", {}) : "",
    ];
  }

  #renderItem(location, title, text) {
    const button = { onclick: () => this.editor.goToCell(location) };
    return createElement("li", {}, createElement("button", button, createElement("small", {}, `${title} `), text));
  }

  /** Renders a collapsible list. Its items are created only once it is open. */
  #renderList(title, total, isInitiallyOpen, items, renderLine) {
    if (!total) return null;
    const summary = createElement("summary", {}, `${title} `, createElement("span", { class: "badge" }, `${total}`));
    const details = createElement("details", {}, summary);
    const renderItems = () => {
      const isTruncated = items.length >= MAX_LIST_ITEMS;
      const truncationNote = isTruncated && createElement("li", { class: "hint" }, `Only the first ${MAX_LIST_ITEMS} are listed.`);
      details.append(createElement("ul", {}, items.slice(0, MAX_LIST_ITEMS).map(renderLine), truncationNote));
    };
    details.open = this.#expandedByTitle.get(title) ?? isInitiallyOpen;
    if (details.open) renderItems();
    // Not on "toggle", which also fires for a list that is created open.
    summary.addEventListener("click", () => this.#expandedByTitle.set(title, !details.open));
    details.addEventListener("toggle", () => {
      if (details.open && !summary.nextSibling) renderItems();
    });
    return details;
  }
}

function listChangedDays({ state }) {
  const days = new Map();
  for (const [part, assignments] of [["added", state.add], ["removed", state.remove]]) {
    for (const [day, duty, person] of assignments) {
      const key = `${day} ${person}`;
      if (!days.has(key)) days.set(key, { day, person, added: [], removed: [] });
      days.get(key)[part].push(duty);
    }
  }
  return [...days.values()].sort((a, b) => a.day - b.day || a.person - b.person);
}
