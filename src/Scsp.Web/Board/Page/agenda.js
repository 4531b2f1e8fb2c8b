// @ts-check
// The day as lists, for a screen that is too narrow for a timeline.
/** @import { Case, Day, Lane, Lists, Status } from './types.js' */
import { button, h } from './dom.js';
import { icon } from './icons.js';
import { caseName, namesOf } from './names.js';
import { countdown, moment, when } from './time.js';
import { count, hoursOf, isWaitingEmergency, nameOf, PROGRESS, siteOf, SAID } from './words.js';

/** Up to this many lists start open. More would be a long way to scroll. */
const FEW = 3;

/**
 * @param {Lists} lists
 * @param {Status} status
 */
export function agenda({ day, cases }, status) {
  const theatres = day.theatres.toSorted((one, other) => Number(other.isReserved) - Number(one.isReserved));
  return theatres.map((theatre) => {
    const list = cases.filter((each) => each.place?.theatre === theatre.id);
    const rows = list.map((each) => caseRow(each, day, status, false));
    const name = [theatre.name, siteOf(day, theatre)].filter(Boolean).join(', ');
    return h(
      'details',
      { class: 'card', 'data-key': `${theatre.id} ${theatres.length}`, open: theatres.length <= FEW },
      h('summary', {}, h('strong', {}, name), h('small', {}, summaryOf(theatre, list, status))),
      theatre.sessions.map((session) => h('p', { class: 'aside' }, `Session of ${session.owner}, ${hoursOf(session)}`)),
      h('ul', { class: 'rows' }, rows),
    );
  });
}

/**
 * One case as a line that opens it.
 * @param {Case} shown
 * @param {Day} day
 * @param {Status} status
 * @param {boolean} namesTheatre
 */
export function caseRow(shown, day, { now }, namesTheatre) {
  const { id, place, deadline, kind, progress, said } = shown;
  const about = [
    namesOf(id)?.procedure,
    place && namesTheatre && nameOf(day, 'theatre', place.theatre),
    place && nameOf(day, 'surgeon', place.surgeon),
    progress !== 'booked' && PROGRESS[progress],
    ...said.map((each) => SAID[each]),
    deadline && isWaitingEmergency(shown) && countdown(deadline, now),
  ];
  return h(
    'li',
    { 'data-key': `${id} ${progress === 'done'}`, class: `${progress} ${kind}` },
    button(
      'open',
      { 'data-id': id },
      h('time', {}, place ? when(place.start, day.span.start) : 'None'),
      h(
        'span',
        {},
        h('strong', {}, kind === 'non-elective' && icon('emergency'), caseName(id)),
        h('small', {}, about.filter(Boolean).join(' · ')),
      ),
    ),
  );
}

/**
 * @param {Lane} theatre
 * @param {Case[]} list
 * @param {Status} status
 */
function summaryOf({ unavailable, outlook }, list, { now }) {
  const isOut = unavailable.some((time) => moment(time.start) <= moment(now) && moment(now) < moment(time.end));
  const left = list.filter((each) => each.progress !== 'done').length;
  return [isOut && 'Out of use', `${count(left, 'case')} left`, outlook && `ends about ${when(outlook.likelyFinish, now)}`]
    .filter(Boolean)
    .join(' · ');
}
