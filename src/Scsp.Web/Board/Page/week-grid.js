// @ts-check
// One week's sessions, with a row for each theatre and a column for each day.
/** @import { Weeks, WeekSession } from './types.js' */
import { button, h } from './dom.js';
import { clock } from './time.js';
import { addDays, dayOf, listOf, nameOfDay, percent, stageOf } from './week-model.js';

/** A list with a greater chance of overrun is marked. */
const RISKY = 0.3;

/**
 * @param {Weeks} weeks
 * @param {string} monday
 * @param {string | null} chosen The id of the session that is open.
 */
export function grid(weeks, monday, chosen) {
  const week = [0, 1, 2, 3, 4, 5, 6].map((day) => addDays(monday, day));
  const sessions = (weeks.plan?.sessions ?? []).filter((session) => week.includes(dayOf(session.start)));
  if (sessions.length === 0) return h('p', { class: 'empty' }, 'There are no sessions in this week.');

  const days = week.filter((day, index) => index < 5 || sessions.some((session) => dayOf(session.start) === day));
  const theatres = [...new Set(sessions.map((session) => session.theatre))];
  theatres.sort((one, other) => one.localeCompare(other, 'en', { numeric: true }));

  /** @type {(theatre: string, day: string) => HTMLElement} */
  const cell = (theatre, day) => {
    const own = sessions.filter((session) => session.theatre === theatre && dayOf(session.start) === day);
    return h('td', {}, own.map((session) => card(weeks, session, session.id === chosen)));
  };
  const headings = days.map((day) => h('th', { scope: 'col' }, nameOfDay(day)));
  const rows = theatres.map((theatre) =>
    h('tr', {}, h('th', { scope: 'row' }, theatre), days.map((day) => cell(theatre, day))),
  );
  return h('table', {}, h('thead', {}, h('tr', {}, h('th', { scope: 'col' }, 'Theatre'), headings)), h('tbody', {}, rows));
}

/**
 * @param {Weeks} weeks
 * @param {WeekSession} session
 * @param {boolean} isChosen
 */
function card(weeks, session, isChosen) {
  const list = listOf(weeks, session).map((patient) => ({ stage: stageOf(weeks, patient), minutes: patient.minutes }));
  const total = list.reduce((sum, each) => sum + each.minutes, 0);
  const parts = list.map(({ stage, minutes }) =>
    h('span', { class: stage, style: `width: ${(100 * Math.min(1, session.fill) * minutes) / total}%` }),
  );
  const counts = Object.entries({ booked: 'booked', proposed: 'awaiting an answer', 'to-offer': 'to offer' })
    .map(([stage, words]) => ({ number: list.filter((each) => each.stage === stage).length, words }))
    .filter(({ number }) => number > 0)
    .map(({ number, words }) => `${number} ${words}`);
  const empty = session.isLikelyUnused ? 'Will probably go unused' : 'Nobody yet';
  const isRisky = session.overrunChance > RISKY;
  const risk = h('span', { class: isRisky && 'warning' }, `${percent(session.overrunChance)} overrun risk`);
  return button(
    'open',
    { class: 'session', 'data-session': session.id, 'data-key': session.id, 'aria-pressed': `${isChosen}` },
    h('span', { class: 'line' }, h('strong', {}, session.owner), h('small', {}, `${clock(session.start)}–${clock(session.end)}`)),
    h('span', { class: 'fill' }, parts),
    list.length > 0 && h('small', { class: 'line' }, h('span', {}, `${percent(session.fill)} full`), risk),
    h('small', { class: session.isLikelyUnused && 'warning' }, counts.join(', ') || empty),
  );
}
