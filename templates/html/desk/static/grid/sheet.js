// The draft as rows and days. An assignment is [day, duty, person], each an index into the layout.
// A row is a person and its entries are duties, or the other way round.

const MAX_DAY_COUNT = 1024;
const EMPTY_LIST = Object.freeze([]);
// By severity: a violation that spans more days is listed, but not marked in each cell.
const MAX_MARKED_DAYS = { broken: 7, preexisting: 7, relaxed: 3, soft: 3 };

// A gap is [day, duty, positionCount, required, rule].
export const sumOpenPositions = (gaps) => gaps.reduce((sum, [, , positionCount]) => sum + positionCount, 0);
export const isAnyRequired = (gaps) => gaps.some(([, , , required]) => required);

class CellIndex extends Map {
  push(row, day, value) {
    const key = row * MAX_DAY_COUNT + day;
    this.has(key) ? this.get(key).push(value) : this.set(key, [value]);
  }

  *cells() {
    for (const key of this.keys()) yield [Math.floor(key / MAX_DAY_COUNT), key % MAX_DAY_COUNT];
  }

  at(row, day) {
    return this.get(row * MAX_DAY_COUNT + day) ?? EMPTY_LIST;
  }
}

export class Sheet {
  constructor(layout, state, isByDuty) {
    Object.assign(this, { layout, state, isByDuty }, layout);
    this.rows = isByDuty ? layout.duties : layout.people;
    this.entryItems = isByDuty ? layout.people : layout.duties;
    this.firstMutableDay = Math.min(...state.firstMutableDay);
    this.dutyIndex = new CellIndex();
    this.assigneeIndex = new CellIndex();
    this.added = this.#buildIndex(state.add);
    this.removed = this.#buildIndex(state.remove);
    const retained = layout.assignments.filter((assignment) => !this.#hasAssignment(this.removed, assignment));
    for (const [day, duty, person] of [...retained, ...state.add]) {
      this.dutyIndex.push(person, day, duty);
      this.assigneeIndex.push(duty, day, person);
    }
    this.gaps = new CellIndex();
    for (const [day, duty, positionCount, required] of state.gaps) {
      this.gaps.push(duty, day, { positionCount, required });
    }
    this.dutyLocks = new CellIndex();
    this.personLocks = new CellIndex();
    for (const [day, duty, person] of state.locks) {
      (duty === null ? this.personLocks : this.dutyLocks).push(duty ?? person, day, true);
    }
    this.violations = new CellIndex();
    for (const violation of state.violations) this.#indexViolation(violation);
  }

  getAssignment(row, day, entry) {
    return this.isByDuty ? [day, row, entry] : [day, entry, row];
  }

  getEntries(row, day) {
    return (this.isByDuty ? this.assigneeIndex : this.dutyIndex).at(row, day).toSorted((a, b) => a - b);
  }

  isLocked(row, day) {
    return (this.isByDuty ? this.dutyLocks : this.personLocks).at(row, day).length > 0;
  }

  /** Whether `entry` is locked on `day` by a lock from the other orientation. */
  isEntryLocked(entry, day) {
    return (this.isByDuty ? this.personLocks : this.dutyLocks).at(entry, day).length > 0;
  }

  isFrozen(day, duty) {
    return day < this.state.firstMutableDay[duty];
  }

  isPast(row, day) {
    return this.isByDuty ? this.isFrozen(day, row) : day < this.firstMutableDay;
  }

  isFull(duty, day) {
    return this.assigneeIndex.at(duty, day).length >= (this.duties[duty].maxAssignees[day] ?? Infinity);
  }

  countOpenPositions(duty, day) {
    return this.gaps.at(duty, day).reduce((sum, gap) => sum + gap.positionCount, 0);
  }

  /** Whether patients lose a slot where this shift pattern of a scanner was vacated. */
  hasLostSlot(duty, day) {
    return this.state.lostSlots.some((slot) => slot.day === day && slot.vacated.includes(duty));
  }

  /** The violations to mark in a cell. A duty's cell has those of the people on it. */
  getViolations(row, day) {
    if (!this.isByDuty) return this.violations.at(row, day);
    return [...new Set(this.assigneeIndex.at(row, day).flatMap((p) => this.violations.at(p, day)))];
  }

  /** The cells with an edit, gap, lock or violation in either sheet. No other can differ. */
  listDirtyCells(otherSheet) {
    const dirtyCells = new CellIndex();
    for (const sheet of [this, otherSheet]) {
      const [dutyIndexes, personIndexes] = [[sheet.gaps, sheet.dutyLocks], [sheet.violations, sheet.personLocks]];
      const [rowIndexes, entryIndexes] = this.isByDuty ? [dutyIndexes, personIndexes] : [personIndexes, [sheet.dutyLocks]];
      const rowsByEntry = this.isByDuty ? sheet.dutyIndex : sheet.assigneeIndex;
      for (const index of [sheet.added, sheet.removed, ...rowIndexes]) {
        for (const cell of index.cells()) dirtyCells.push(...cell);
      }
      for (const [entry, day] of entryIndexes.flatMap((index) => [...index.cells()])) {
        for (const row of rowsByEntry.at(entry, day)) dirtyCells.push(row, day);
      }
    }
    return dirtyCells.cells();
  }

  /** Converts an assignment or a lock from indexes to [date, duty name, person name]. */
  encodeAssignment([day, duty, person]) {
    return [this.days[day].date, this.duties[duty]?.name ?? "", this.people[person]?.name ?? ""];
  }

  #buildIndex(assignments) {
    const index = new CellIndex();
    for (const [day, duty, person] of assignments) {
      this.isByDuty ? index.push(duty, day, person) : index.push(person, day, duty);
    }
    return index;
  }

  #hasAssignment(index, [day, duty, person]) {
    return this.isByDuty ? index.at(duty, day).includes(person) : index.at(person, day).includes(duty);
  }

  #indexViolation(violation) {
    const { people, first, last, severity } = violation;
    const isLong = last - first >= MAX_MARKED_DAYS[severity];
    if (isLong && severity !== "broken") return;
    const edits = [...this.state.add, ...this.state.remove];
    for (const person of people) {
      for (let day = first; day <= last; day++) {
        // In a long violation, only the days that the draft changes can be the cause.
        if (!isLong || edits.some(([d, , p]) => d === day && p === person)) {
          this.violations.push(person, day, violation);
        }
      }
    }
  }
}
