// Progressive enhancement only: the page is complete without this script.
"use strict";
const queryAll = (selector) => [...document.querySelectorAll(selector)];

// A saved file may be opened days later. Today is computed in the department's time `zone`.
function updateToday({ start, zone }) {
  const dateFormat = new Intl.DateTimeFormat("en-US", { timeZone: zone, dateStyle: "medium" });
  const today = (Date.parse(`${dateFormat.format()} UTC`) - Date.parse(start)) / 86400000;
  const days = queryAll(".days > details");
  const first = days.find((day) => !day.classList.contains("past"));
  const next = days.find((day) => day.dataset.day >= today);
  if (!next || today < first.dataset.day || document.querySelector(`.today[data-day="${today}"]`)) return;
  for (const day of queryAll("[data-day]")) {
    day.classList.toggle("today", Number(day.dataset.day) === today);
    day.classList.toggle("past", day.dataset.day < today);
  }
  for (const week of queryAll("[data-until]")) week.classList.toggle("past", week.dataset.until < today);
  for (const section of [...days, ...queryAll(".weeks > details")]) section.open = section.contains(next);
}

function enableSearch(input) {
  const normalizeText = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  input.hidden = false;
  input.addEventListener("input", () => {
    const words = normalizeText(input.value).split(/\s+/);
    const isMatch = (label) => words.every((word) => normalizeText(label.textContent).includes(word));
    for (const row of queryAll("#people tbody tr")) row.hidden = !isMatch(row.cells[0]);
    const people = queryAll(".calendars > details");
    for (const person of people) person.hidden = !isMatch(person.querySelector(".label"));
    const visiblePeople = people.filter((person) => !person.hidden);
    for (const person of people) person.open = visiblePeople.length === 1 && !person.hidden;
    for (const initials of queryAll(".initials")) initials.hidden = visiblePeople.length < people.length;
    document.querySelector(".nobody").hidden = visiblePeople.length > 0;
    input.closest("section").classList.toggle("searched", visiblePeople.length < people.length);
  });
}

enableSearch(document.querySelector("input[type=search]"));
updateToday(document.currentScript.dataset);
