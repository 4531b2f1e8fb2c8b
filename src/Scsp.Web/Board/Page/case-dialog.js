// @ts-check
/** @import { Board, Case, Day, Names, Revision, Status } from './types.js' */
import { call } from './api.js';
import { choose, enter, form, openDialog } from './dialog.js';
import { button, h, patch } from './dom.js';
import { caseName, caseNumber, hasOrder, readNames, unlessAlias } from './names.js';
import { mayWrite } from './state.js';
import { countdown, length, local, moment, when } from './time.js';
import { holds, isMovable, isWaitingEmergency, KINDS, nameOf, PROGRESS, siteOf, teamOf } from './words.js';

/**
 * All that is known of one case, why it has moved, and what this person may do to it.
 * @param {Case} shown
 * @param {Board} board
 * @param {Status} status
 */
export function openCase(shown, { day, attention }, status) {
  const [facts, past] = [h('dl', { class: 'facts' }, factsOf(shown, day)), h('div')];
  openDialog(
    `${KINDS[shown.kind]} ${caseNumber(shown.id)}`,
    attention.filter((concern) => concern.case === shown.id).map((concern) => h('p', { class: 'warning' }, `${concern.text}.`)),
    facts,
    past,
    status.user.isCoordinator && isMovable(shown) && h('div', { class: 'actions' }, actions(shown, status)),
    mayWrite(status) && isMovable(shown) && moveForm(shown, day),
  );

  // Both are extras, and the dialog is of use without them.
  if (status.user.isCoordinator) {
    readNames([shown.id], false).then(
      (names) => patch(facts, factsOf(shown, day, names.get(shown.id))),
      () => undefined,
    );
  }
  call('GET', `changes?count=5&case=${encodeURIComponent(shown.id)}`).then(
    (revisions) => patch(past, reasons(shown, revisions, day)),
    () => undefined,
  );
}

/**
 * @param {Case} shown
 * @param {Day} day
 * @param {Names} [names]
 */
function factsOf(shown, day, names) {
  const { place, planned, deadline } = shown;
  const theatre = day.theatres.find((each) => each.id === place?.theatre);
  /** @param {{ start: string, end: string }} time */
  const span = (time) => `${when(time.start, day.asOf)} to ${when(time.end, day.asOf)}`;
  const facts = {
    Patient: names?.patient ?? unlessAlias(shown.patient, 'Not identified'),
    Born: names?.born,
    'Hospital no.': names?.hospitalNumber,
    Telephone: names?.phone,
    Ward: names?.ward,
    Procedure: names?.procedure,
    Order: !hasOrder(shown.id) && 'None: the case has only its booking',
    Status: `${PROGRESS[shown.progress]}${shown.isPinned ? ', pinned' : ''}`,
    Deadline: deadline && `${when(deadline, day.asOf)}${isWaitingEmergency(shown) ? `, ${countdown(deadline, day.asOf)}` : ''}`,
    Theatre: place && nameOf(day, 'theatre', place.theatre),
    Site: siteOf(day, theatre),
    Surgeon: place && nameOf(day, 'surgeon', place.surgeon),
    Team: teamOf(day, shown),
    Anaesthetist: holds(shown, 'anaesthetist'),
    Equipment: holds(shown, 'equipment'),
    Afterwards: holds(shown, 'recovery-beds', 'intensive-care-beds'),
    Surgery: place && `${span(place)}${shown.progress === 'under-way' ? ' (expected)' : ''}`,
    Planned: place && planned && span(planned) !== span(place) && span(planned),
    Length: `${length(shown.minutes)}, with ${shown.setupMinutes} min of setup and ${shown.cleanupMinutes} of clean-up`,
  };
  return Object.entries(facts).flatMap(([term, text]) => (text ? [h('dt', {}, term), h('dd', {}, text)] : []));
}

/**
 * @param {Case} shown
 * @param {Revision[]} revisions
 * @param {Day} day
 */
function reasons(shown, revisions, day) {
  const lines = revisions
    .filter((revision) => revision.status === 'written')
    .flatMap(({ at, plan }) =>
      plan.changes
        .filter((change) => change.case === shown.id)
        .map((change) => h('li', {}, h('time', { datetime: at }, when(at, day.asOf)), change.reason)),
    );
  return lines.length > 0 && [h('h3', {}, 'Why it changed'), h('ul', { class: 'reasons' }, lines)];
}

/**
 * @param {Case} shown
 * @param {Status} status
 */
function actions({ id, kind, progress, isPinned }, status) {
  const subject = { 'data-id': id };
  return [
    progress !== 'unbooked' && button(isPinned ? 'unpin' : 'pin', subject, isPinned ? 'Unpin' : 'Pin'),
    ...(mayWrite(status) && progress === 'offered'
      ? [button('confirm', subject, 'Confirm'), button('decline', subject, 'Decline')]
      : []),
    mayWrite(status) && kind === 'elective' && button('ask-postpone', subject, 'Postpone…'),
  ];
}

/**
 * @param {Case} shown
 * @param {Day} day
 */
function moveForm({ id, place, surgeons, setupMinutes }, day) {
  const soonest = Math.ceil((moment(day.asOf) + setupMinutes + 5) / 5) * 5;
  const eligible = [...new Set([...(place?.surgeon ? [place.surgeon] : []), ...surgeons])];
  return form(
    'move',
    place ? 'Move it' : 'Book it by hand',
    place ? 'Move' : 'Book',
    h('input', { type: 'hidden', name: 'id', value: id }),
    choose('Theatre', 'theatre', day.theatres, place?.theatre),
    choose(
      'Surgeon',
      'surgeon',
      eligible.map((each) => ({ id: each, name: nameOf(day, 'surgeon', each) })),
      place?.surgeon,
    ),
    enter('Start', { name: 'start', type: 'datetime-local', value: local(place?.start ?? soonest) }),
  );
}

/** @param {string} id */
export function askToPostpone(id) {
  const afterwards = hasOrder(id) ? 'The order stays active, to be booked for another day' : 'It has no order, so book it again';
  openDialog(
    `Postpone ${caseName(id)}?`,
    h('p', {}, `Its booking is cancelled in the EHR. ${afterwards}. Someone must tell the patient.`),
    h(
      'div',
      { class: 'actions' },
      button('postpone', { class: 'primary', 'data-id': id }, 'Postpone'),
      button('close', {}, 'Keep it'),
    ),
  );
}
