// The picker's choices for the selected cells. A choice is { group, label, notes, buildStep },
// where `buildStep` returns the step to send for a given sheet.

import { formatCount } from "./dom.js";
import { assignRange, iterateCells } from "./edits.js";

/** The people for one duty on one day, as the daemon has ranked and checked them. */
export async function fetchCandidateChoices(draft, duty, day, replaced) {
  const { sheet } = draft;
  const assignees = sheet.assigneeIndex.at(duty, day);
  replaced ??= assignees.length === 1 && sheet.isFull(duty, day) ? assignees[0] : null;
  const [date, dutyName, name] = sheet.encodeAssignment([day, duty, replaced]);
  const rankedCandidates = await draft.sendQuery("candidates", { day: date, duty: dutyName, name });
  // A person whom the draft has just removed has the lowest penalty, but is ranked last.
  const wasRemoved = (person) => sheet.removed.at(duty, day).includes(person);
  const getRank = ({ person, objections, isFullyChecked }) =>
    objections.length ? 3 : isFullyChecked ? Number(wasRemoved(person)) : 2;
  return rankedCandidates?.toSorted((a, b) => getRank(a) - getRank(b)).map(({ person, add, remove, objections, notes, isFullyChecked }) => ({
    group: objections.length ? "Can't without breaking something"
      : isFullyChecked ? "Could take it, best first" : "Others, fully checked once you choose",
    label: sheet.people[person].name,
    detail: formatShare(sheet, person),
    notes: objections.length ? objections : wasRemoved(person) ? ["Had it before your draft."] : notes,
    isIneligible: objections.length > 0,
    buildStep: () => ({ add, remove }),
  }));
}

/** The duties for people's days, or the people for a range of a duty's days. */
export function listEntryChoices(sheet, range) {
  const cells = [...iterateCells(range)];
  const choices = sheet.entryItems.flatMap((item, entry) => {
    const assignments = cells
      .map((cell) => sheet.getAssignment(...cell, entry))
      .filter(([day, duty, p]) => !sheet.isFrozen(day, duty) && !sheet.assigneeIndex.at(duty, day).includes(p));
    if (!assignments.length) return [];
    const rating = (sheet.isByDuty ? ratePerson : rateDuty)(sheet, assignments);
    const detail = sheet.isByDuty ? formatShare(sheet, entry) : item.hours;
    return { ...rating, label: item.name, detail, buildStep: (currentSheet) => assignRange(currentSheet, range, entry) };
  });
  return choices.sort((a, b) => a.rank - b.rank);
}

function formatShare(sheet, person) {
  const [dutyCount, fair] = sheet.state.totals.people[person]?.[0] ?? [];
  return dutyCount === undefined ? "" : `${formatCount(dutyCount, "duty", "duties")}, fair ${fair}`;
}

function rateIneligible(note) {
  return { rank: 1e6, group: "Does not fit", notes: [note], isIneligible: true };
}

function checkQualification(sheet, assignments) {
  const [, duty] = assignments.find(([, d, person]) => !sheet.duties[d].qualifiedPeople.includes(person)) ?? [];
  return duty !== undefined && rateIneligible(`Not qualified (it needs ${sheet.duties[duty].requires.join(", ")}).`);
}

function rateDuty(sheet, assignments) {
  const running = assignments.filter(([day, duty]) => sheet.duties[duty].maxAssignees[day] !== 0);
  const isUnplanned = assignments.some(([day, duty]) => sheet.duties[duty].unplannedDays.includes(day));
  if (!running.length) return rateIneligible(isUnplanned ? "It is not planned yet." : "It does not run then.");
  const unqualifiedRating = checkQualification(sheet, assignments);
  if (unqualifiedRating) return unqualifiedRating;
  if (running.some(([day, duty]) => sheet.countOpenPositions(duty, day) || sheet.hasLostSlot(duty, day))) {
    return { rank: 0, group: "Open positions", notes: [] };
  }
  const full = running.filter(([day, duty]) => sheet.isFull(duty, day));
  if (!full.length) return { rank: 1, group: "Has room", notes: [] };
  const assigneeLists = full.map(([day, duty]) => sheet.assigneeIndex.at(duty, day));
  const names = [...new Set(assigneeLists.flat())].map((person) => sheet.people[person].name).join(", ");
  const isReplacement = assigneeLists.every((assignees) => assignees.length === 1);
  return { rank: 2, group: "Taken", notes: [isReplacement ? `Instead of ${names}.` : `Full, with ${names}.`] };
}

function ratePerson(sheet, assignments) {
  const unqualifiedRating = checkQualification(sheet, assignments);
  if (unqualifiedRating) return unqualifiedRating;
  const running = assignments.filter(([day, duty]) => sheet.duties[duty].maxAssignees[day] !== 0);
  const awayDayCount = running.filter(([day, , person]) => sheet.people[person].unavailableDays[day]).length;
  if (awayDayCount && awayDayCount === running.length) return rateIneligible("Away then.");
  const busyDayCount = running.filter(([day, duty, person]) =>
    sheet.dutyIndex.at(person, day).some((assignedDuty) => !sheet.duties[duty].companions.includes(assignedDuty)),
  ).length;
  const notes = [
    awayDayCount && `Away on ${formatCount(awayDayCount, "day")}.`,
    busyDayCount && `Comes off other work on ${formatCount(busyDayCount, "day")}.`,
  ].filter(Boolean);
  return { rank: awayDayCount + busyDayCount, group: notes.length ? "Free on some days or none" : "Free", notes };
}
