// The status line under the grid: the effect of the last edit, or the details of a cell.

import { getElement, formatCount } from "./dom.js";

export function showStatus(text, variant = "") {
  Object.assign(getElement("status"), { textContent: text, className: `notice ${variant}` });
}

/** An unpublished plan has no bookings, so it only loses capacity. */
export const formatPatientCount = (patientCount, isPublished) =>
  `${formatCount(patientCount, "patient")} ${isPublished ? "to phone" : "fewer"}`;

export function showCellStatus(sheet, row, day) {
  const names = sheet.getEntries(row, day).map((entry) => sheet.entryItems[entry].name);
  const violations = sheet.getViolations(row, day).map(({ rule, text }) => `${rule}: ${text}`);
  const shiftRequests = sheet.isByDuty ? [] : (sheet.people[row].shiftRequests[day] ?? []);
  const isKeptOff = sheet.state.daysOff.some(([offDay, person]) => offDay === day && person === row);
  const empty = sheet.isByDuty ? (sheet.duties[row].unplannedDays.includes(day) ? "not planned yet" : "nobody")
    : (sheet.people[row].unavailableDays[day] ?? (isKeptOff ? "off, as you cleared it" : "off"));
  const description = `${sheet.rows[row].name}, ${sheet.days[day].label}: ${names.join(" + ") || empty}.`;
  showStatus([description, ...violations, ...shiftRequests].join(" "));
}

/** Shows how the draft has changed. `action` is undefined if the change came from elsewhere. */
export function showChangeStatus(before, after, action) {
  const { isSolving, note, conflicts } = after.state;
  if (isSolving) return showStatus("Solving the rest. You can leave this page and come back.", "change");
  if (conflicts.length > before.state.conflicts.length) {
    return showStatus("The schedule has changed. Edits that no longer fit are set aside for you to keep or drop.", "out");
  }
  if (before.state.isSolving) return showStatus(note || "The solver was stopped. The draft is as it was.", "change");
  if (after.layout !== before.layout) return showStatus("The schedule has changed, and your draft is kept on top of it.", "change");
  if (!action) return showStatus("This draft was changed in another window.", "change");
  showEditStatus(before, after, action);
}

function showEditStatus(before, after, action) {
  const previousTexts = new Set(before.state.violations.map(({ text }) => text));
  const listNewViolations = (severity) => after.state.violations.filter((v) => v.severity === severity && !previousTexts.has(v.text));
  const newGaps = after.state.gaps.filter(([day, duty]) => after.countOpenPositions(duty, day) > before.countOpenPositions(duty, day));
  const formatFirst = (items, formatItem) =>
    items.slice(0, 1).map((item) => formatItem(item) + (items.length > 1 ? ` And ${items.length - 1} more.` : ""));
  const { patientCount, isPublished } = after.state;
  const errors = [
    ...(patientCount > before.state.patientCount
      ? [`Scanner slots are lost: about ${formatPatientCount(patientCount, isPublished)}.`]
      : []),
    ...formatFirst(listNewViolations("broken"), ({ rule, text }) => `Breaks “${rule}”: ${text}`),
    ...formatFirst(newGaps, ([day, duty]) => `Leaves ${after.duties[duty].shortName} on ${after.days[day].label} open.`),
  ];
  const hasMoreSoftViolations = after.state.violationCounts.soft > before.state.violationCounts.soft;
  const newSoftViolations = hasMoreSoftViolations ? listNewViolations("soft") : [];
  const soft = formatFirst(newSoftViolations, ({ rule, text }) => `Goes against “${rule}”: ${text}`);
  const lockCount = after.state.locks.length;
  const savedText = lockCount === before.state.locks.length ? "Saved in your draft." : `${formatCount(lockCount, "cell")} locked.`;
  const outcomeText = action === "discard" ? "The draft is discarded." : savedText;
  showStatus([outcomeText, ...errors, ...soft].join(" "), errors.length ? "gap" : soft.length ? "out" : "good");
}
