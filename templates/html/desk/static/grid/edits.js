// Converts an action on cells into a step: assignments to add and to remove.
// A range is { top, bottom, first, last }: rows and days, both ends included.

export function* iterateCells({ top, bottom, first, last }) {
  for (let row = top; row <= bottom; row++) {
    for (let day = first; day <= last; day++) yield [row, day];
  }
}

export const isSingleCell = (range) => range.top === range.bottom && range.first === range.last;

/** Accumulates a step. Changes to frozen duties are ignored. */
class Step {
  #changes = new Map(); // by assignment: whether it exists after the step

  constructor(sheet) {
    this.sheet = sheet;
  }

  set(assignment, isAssigned) {
    const [day, duty] = assignment;
    if (!this.sheet.isFrozen(day, duty)) this.#changes.set(assignment.join(), [assignment, isAssigned]);
  }

  /** Adds an assignment, and removes the person's incompatible duties on that day. */
  addAssignment([day, duty, person]) {
    const { sheet } = this;
    if (sheet.isFrozen(day, duty)) return;
    for (const otherEntry of sheet.dutyIndex.at(person, day)) {
      const isAdded = this.#changes.get([day, otherEntry, person].join())?.[1];
      if (!isAdded && !sheet.duties[duty].companions.includes(otherEntry)) this.set([day, otherEntry, person], false);
    }
    this.set([day, duty, person], true);
  }

  /** Like `addAssignment`, and also removes the only assignee of a duty that is full. */
  replaceAssignee([day, duty, person]) {
    const assignees = this.sheet.assigneeIndex.at(duty, day);
    if (assignees.length === 1 && this.sheet.isFull(duty, day)) this.set([day, duty, assignees[0]], false);
    this.addAssignment([day, duty, person]);
  }

  get result() {
    const step = { add: [], remove: [] };
    for (const [[day, duty, person], isAssigned] of this.#changes.values()) {
      const wasAssigned = this.sheet.assigneeIndex.at(duty, day).includes(person);
      if (isAssigned !== wasAssigned) step[isAssigned ? "add" : "remove"].push([day, duty, person]);
    }
    return step;
  }
}

/** Whether filling a range should include this assignment: the duty runs, and the person is available. */
function isFillable(sheet, [day, duty, person]) {
  return sheet.duties[duty].maxAssignees[day] !== 0 && !sheet.people[person].unavailableDays[day];
}

export function assignRange(sheet, range, entry) {
  const step = new Step(sheet);
  for (const [row, day] of iterateCells(range)) {
    const assignment = sheet.getAssignment(row, day, entry);
    if (isSingleCell(range) || isFillable(sheet, assignment)) step.replaceAssignee(assignment);
  }
  return step.result;
}

export function clearRange(sheet, range) {
  const step = new Step(sheet);
  for (const [row, day] of iterateCells(range)) {
    for (const entry of sheet.getEntries(row, day)) step.set(sheet.getAssignment(row, day, entry), false);
  }
  if (sheet.isByDuty || range.first === range.last) return step.result;
  // A person's days stay off as a whole, including those that were already blank.
  const cells = [...iterateCells(range)].filter((cell) => !sheet.isPast(...cell));
  return { ...step.result, days_off: cells.map((cell) => sheet.getAssignment(...cell, null)) };
}

/** Moves a range so that it starts at [top, first]. The displaced entries move into the vacated cells. */
export function exchangeRange(sheet, range, [top, first]) {
  const [rowOffset, dayOffset] = [top - range.top, first - range.first];
  const isInside = (row, day) =>
    row >= range.top && row <= range.bottom && day >= range.first && day <= range.last;
  const moves = [];
  for (const [row, day] of iterateCells(range)) {
    const target = [row + rowOffset, day + dayOffset];
    if (!sheet.rows[target[0]] || !sheet.days[target[1]]) return null;
    moves.push([[row, day], target]);
    if (isInside(...target)) continue;
    let vacatedCell = [row, day]; // where the two ranges overlap, the vacated cell lies further back
    while (isInside(vacatedCell[0] - rowOffset, vacatedCell[1] - dayOffset)) {
      vacatedCell = [vacatedCell[0] - rowOffset, vacatedCell[1] - dayOffset];
    }
    moves.push([target, vacatedCell]);
  }
  return buildMoveStep(sheet, moves.flatMap(([from, to]) => sheet.getEntries(...from).map((entry) => [entry, from, to])));
}

/** Moves one entry of a cell, swapping it with the entries that it displaces. On a full duty, that is `targetEntry`. */
export function exchangeEntry(sheet, entry, from, to, targetEntry) {
  const targetEntries = sheet.getEntries(...to);
  const displacedEntries = sheet.isByDuty
    ? targetEntries.filter((otherEntry) => sheet.isFull(...to) && (targetEntries.length === 1 || otherEntry === targetEntry))
    : targetEntries.filter((otherEntry) => !sheet.duties[entry].companions.includes(otherEntry));
  return buildMoveStep(sheet, [[entry, from, to], ...displacedEntries.map((otherEntry) => [otherEntry, to, from])]);
}

function buildMoveStep(sheet, moves) {
  const step = new Step(sheet);
  const pairs = moves.map(([entry, ...cells]) => cells.map((cell) => sheet.getAssignment(...cell, entry)));
  if (pairs.flat().some(([day, duty]) => sheet.isFrozen(day, duty))) return null;
  for (const [before] of pairs) step.set(before, false);
  for (const [, after] of pairs) step.set(after, true);
  return step.result;
}

/** The entries of a range, by row and day, for `pasteRange`. */
export function copyRange(sheet, range) {
  const rows = [];
  for (const [row, day] of iterateCells(range)) (rows[row - range.top] ??= []).push(sheet.getEntries(row, day));
  return rows;
}

/** Writes copied cells from the range's corner on, repeating them if the range is larger. */
export function pasteRange(sheet, copied, { top, bottom, first, last }) {
  const [height, width] = [copied.length, copied[0].length];
  bottom = Math.min(Math.max(bottom, top + height - 1), sheet.rows.length - 1);
  last = Math.min(Math.max(last, first + width - 1), sheet.days.length - 1);
  const step = new Step(sheet);
  const cells = [...iterateCells({ top, bottom, first, last })];
  for (const [row, day] of cells) {
    for (const entry of sheet.getEntries(row, day)) step.set(sheet.getAssignment(row, day, entry), false);
  }
  for (const [row, day] of cells) {
    for (const entry of copied[(row - top) % height][(day - first) % width]) {
      const assignment = sheet.getAssignment(row, day, entry);
      if (isFillable(sheet, assignment)) step.addAssignment(assignment);
    }
  }
  return step.result;
}

/** Locks a range, or unlocks it if all of it is locked. */
export function toggleLock(sheet, range) {
  const cells = [...iterateCells(range)].filter((cell) => !sheet.isPast(...cell));
  const locks = cells.map(([row, day]) => sheet.getAssignment(row, day, null));
  return cells.every((cell) => sheet.isLocked(...cell)) ? { unlock: locks } : { lock: locks };
}
