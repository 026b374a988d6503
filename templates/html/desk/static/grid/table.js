// Draws a sheet. After an edit, only the cells whose content differs are touched.

import { getElement, formatCount, createElement } from "./dom.js";
import { iterateCells } from "./edits.js";
import { isAnyRequired, sumOpenPositions } from "./sheet.js";

const HUE_COUNT = 12; // table.css has a class for each
const LONG_LABEL = /\S{11}|.{28}/; // may not fit a cell, so it is clipped

export class Table {
  root = getElement("sheet");
  #cells = [];
  #signatures = new WeakMap(); // by cell, the serialized content that it shows
  #markedCells = new Map(); // by attribute, the cells that have it

  draw(sheet) {
    const before = this.sheet;
    const isNew = sheet.rows !== before?.rows;
    if (isNew) this.#buildCells(sheet);
    this.sheet = sheet;
    const gaps = sheet.days.map(() => []);
    for (const gap of sheet.state.gaps) gaps[gap[0]].push(gap);
    this.dayHeaders.forEach((header, day) => this.#updateCell(header, describeDayHeader(sheet, day, gaps[day])));
    this.rowHeaders.forEach((header, row) => this.#updateCell(header, describeRowHeader(sheet, row)));
    const getTimeKey = ({ state }) => `${state.today} ${state.firstMutableDay}`;
    const fullRange = { top: 0, bottom: sheet.rows.length - 1, first: 0, last: sheet.days.length - 1 };
    const dirtyCells = isNew || getTimeKey(sheet) !== getTimeKey(before) ? iterateCells(fullRange) : sheet.listDirtyCells(before);
    for (const [row, day] of dirtyCells) this.#updateCell(this.getCell(row, day), describeCell(sheet, row, day));
  }

  getCell(row, day) {
    return this.#cells[row]?.[day];
  }

  /** The row and day of the cell or heading that holds an element. A heading lacks one of them. */
  locateCell(target) {
    return target?.closest?.("#sheet [role=row] > *")?.location;
  }

  /** Sets `attribute` on exactly the cells of `range`, or on none if it is null. */
  markRange(attribute, range) {
    for (const cell of this.#markedCells.get(attribute) ?? []) cell.removeAttribute(attribute);
    const cells = range ? [...iterateCells(range)].map((cell) => this.getCell(...cell)).filter(Boolean) : [];
    for (const cell of cells) cell.setAttribute(attribute, "true");
    this.#markedCells.set(attribute, cells);
  }

  #buildCells(sheet) {
    const createCell = (role, location) => Object.assign(createElement("div", { role }), { location });
    const createRow = (...cells) => createElement("div", { role: "row" }, ...cells);
    this.dayHeaders = sheet.days.map((_, day) => createCell("columnheader", { day }));
    this.rowHeaders = sheet.rows.map((_, row) => createCell("rowheader", { row }));
    this.#cells = sheet.rows.map((_, row) => sheet.days.map((_, day) => createCell("gridcell", { row, day })));
    const corner = createElement("div", { role: "columnheader" }, sheet.isByDuty ? "Duty" : "Person");
    this.root.style.setProperty("--days", sheet.days.length);
    this.root.classList.toggle("by-duty", sheet.isByDuty);
    this.root.classList.toggle("week", sheet.days.length <= 7);
    this.root.replaceChildren(
      createRow(corner, this.dayHeaders),
      ...this.#cells.map((cells, row) => createRow(this.rowHeaders[row], cells)),
    );
  }

  #updateCell(cell, content) {
    const signature = JSON.stringify(content);
    if (this.#signatures.get(cell) === signature) return;
    this.#signatures.set(cell, signature);
    cell.className = content.classes.filter(Boolean).join(" ");
    cell.title = content.title;
    cell.replaceChildren(
      ...content.parts.map(([tag, name, text, entry]) =>
        Object.assign(document.createElement(tag), { className: name, textContent: text, entry }),
      ),
    );
  }
}

const getHueClass = (sheet, duty) => `hue-${sheet.duties[duty].hue % HUE_COUNT}`;
const getLabel = (dutyOrPerson) => dutyOrPerson.shortName ?? dutyOrPerson.name;

function getDayClasses(sheet, day) {
  const { isWeekend, holiday, date } = sheet.days[day];
  return [(isWeekend || holiday) && "rest", date === sheet.state.today && "today"];
}

function describeDayHeader(sheet, day, gaps) {
  const { label, holiday } = sheet.days[day];
  const [weekday, ...date] = label.split(" ");
  const parts = [["small", "", `${weekday} `], ["b", "", `${date.join(" ")} `]];
  if (holiday) parts.push(["small", "holiday", `${holiday} `]);
  if (gaps.length) parts.push(["span", `open-count ${isAnyRequired(gaps) ? "" : "optional"}`, `${sumOpenPositions(gaps)} open`]);
  if (sheet.state.lostSlots.some((slot) => slot.day === day)) parts.push(["span", "open-count", "Slots lost"]);
  return { classes: getDayClasses(sheet, day), title: holiday ?? "", parts };
}

function describeRowHeader(sheet, row) {
  const { name, hours } = sheet.rows[row];
  const parts = [["span", "", getLabel(sheet.rows[row])]];
  if (sheet.isByDuty) {
    if (hours) parts.push(["small", "", ` ${hours}`]);
    return { classes: [getHueClass(sheet, row)], title: name, parts };
  }
  const { headings, people } = sheet.state.totals;
  const shares = people[row] ?? [];
  if (shares.length) {
    parts.push(["small", "", ` ${formatCount(shares[0][0], "duty", "duties")}, fair ${shares[0][1]}`]);
  }
  const lines = shares.map(([total, fair], n) => `${headings[n]}: ${total}, fair share ${fair}`);
  return { classes: [], title: [name, ...lines].join("\n"), parts };
}

function describeCell(sheet, row, day) {
  const { isByDuty, entryItems } = sheet;
  const [parts, lines] = [[], []];
  const unavailableText = !isByDuty && sheet.people[row].unavailableDays[day];
  if (unavailableText) parts.push(["span", unavailableText.startsWith("Out") ? "out" : "away", `${unavailableText} `]);
  if (isByDuty && sheet.duties[row].unplannedDays.includes(day)) parts.push(["span", "away", "Not planned yet "]);
  for (const entry of sheet.getEntries(row, day)) {
    const tag = sheet.added.at(row, day).includes(entry) ? "ins" : "span";
    const lockClass = sheet.isEntryLocked(entry, day) ? " entry-locked" : "";
    const label = getLabel(entryItems[entry]);
    const lengthClass = LONG_LABEL.test(label) ? " long" : "";
    parts.push([tag, `entry ${getHueClass(sheet, isByDuty ? row : entry)}${lockClass}${lengthClass}`, label, entry]);
    lines.push(entryItems[entry].name);
  }
  for (const { positionCount, required } of isByDuty ? sheet.gaps.at(row, day) : []) {
    parts.push(["span", required ? "open" : "open optional", positionCount > 1 ? `${positionCount} open` : "Open"]);
  }
  for (const entry of sheet.removed.at(row, day)) {
    parts.push(["del", "", getLabel(entryItems[entry])]);
    lines.push(`Was: ${entryItems[entry].name}`);
  }
  const violations = sheet.getViolations(row, day);
  const isBroken = violations.some((violation) => violation.severity === "broken");
  const isLocked = sheet.isLocked(row, day);
  const shiftRequests = (!isByDuty && sheet.people[row].shiftRequests[day]) || [];
  if (isBroken) parts.push(["span", "unseen", " Breaks a rule."]);
  if (isLocked) parts.push(["span", "unseen", " Locked."]);
  return {
    classes: [
      ...getDayClasses(sheet, day),
      sheet.isPast(row, day) && "past",
      (unavailableText || (isByDuty && sheet.duties[row].maxAssignees[day] === 0)) && "closed",
      isBroken ? "broken" : violations.length > 0 && "soft-violation",
      isLocked && "locked",
      shiftRequests.length > 0 && "requested",
    ],
    title: [...lines, ...shiftRequests, ...violations.map((v) => `${v.rule}: ${v.text}`)].join("\n"),
    parts,
  };
}
