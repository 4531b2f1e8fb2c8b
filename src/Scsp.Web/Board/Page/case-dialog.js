// @ts-check
/** @import { Board, Case, Day, Names, Placement, Revision, Status } from './types.js' */
import { call, casePath } from './api.js';
import { choose, enter, form, openDialog } from './dialog.js';
import { button, h, patch } from './dom.js';
import { caseName, caseNumber, hasOrder, readNames, unlessAlias } from './names.js';
import { mayWrite, state } from './state.js';
import { progressForms, statementItem } from './statements.js';
import { countdown, length, local, moment, when } from './time.js';
import { forStaff, holds, isMovable, isWaitingEmergency, KINDS, nameOf, PROGRESS, siteOf, teamOf, where } from './words.js';

/**
 * All that is known of one case, why it has moved, and what this person may do to it.
 * @param {Case} shown
 * @param {Board} board
 * @param {Status} status
 */
export function openCase(shown, board, status) {
  const other = typeof state.otherDay === 'string' ? null : state.otherDay;
  const { day } = other ?? board;
  const mayAct = status.user.isCoordinator && !other?.cases.includes(shown);
  const mayMove = mayAct && mayWrite(status) && isMovable(shown);
  const said = board.statements.filter((each) => each.case === shown.id).map((each) => statementItem(each, board, status));
  const concerns = board.attention.filter((concern) => concern.case === shown.id);
  const places = h('div');
  const [facts, past] = [h('dl', { class: 'facts' }, factsOf(shown, day)), h('div')];
  openDialog(
    `${KINDS[shown.kind]} ${caseNumber(shown.id)}`,
    concerns.map((concern) => h('p', { class: 'warning' }, `${forStaff(concern.text)}.`)),
    facts,
    past,
    said.length > 0 && h('ul', { class: 'said' }, said),
    mayAct && isMovable(shown) && h('div', { class: 'actions' }, actions(shown, status)),
    mayAct && progressForms(shown, status),
    places,
    mayMove && moveForm(shown, day),
  );

  // These are extras, and the dialog is of use without them.
  if (mayMove) {
    call('GET', casePath(shown.id, 'places')).then(
      (found) => patch(places, workablePlaces(shown, found, day)),
      () => undefined,
    );
  }
  if (status.user.isCoordinator) {
    readNames([shown.id], true, state.view.date).then(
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
  return termsOf(facts);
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
 * @param {Placement[]} found
 * @param {Day} day
 */
function workablePlaces({ id, place: current }, found, day) {
  const title = current ? 'Move it to a free place' : 'Book it in a free place';
  const choices = found.map((place) => button('move-to', { 'data-id': JSON.stringify({ id, place }) }, where(day, place)));
  return h(
    'fieldset',
    {},
    h('legend', {}, title),
    choices.length > 0
      ? h('div', { class: 'fields' }, choices)
      : h('p', { class: 'aside' }, 'None is free unless another case gives way.'),
  );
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
    place ? 'Move it anywhere' : 'Book it anywhere',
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
    h('p', {}, `Its booking is cancelled in the EHR. ${afterwards}. You will be asked to tell the patient.`),
    h(
      'div',
      { class: 'actions' },
      button('postpone', { class: 'primary', 'data-id': id }, 'Postpone'),
      button('close', {}, 'Keep it'),
    ),
  );
}

/**
 * Whom to call about a case, and what to say.
 * @param {string} id
 * @param {Board} board
 */
export async function openCall(id, { attention }) {
  const names = (await readNames([id], true, '').catch(() => null))?.get(id);
  const facts = {
    Telephone: names ? (names.phone ?? 'None in the EHR') : 'Could not be read',
    Ward: names?.ward,
    Born: names?.born,
    'Hospital no.': names?.hospitalNumber,
  };
  const calls = attention.filter((concern) => concern.case === id && ['tell-patient', 'call-add-on'].includes(concern.kind));
  openDialog(
    `Call ${caseName(id)}`,
    calls.map((concern) => h('p', {}, `${forStaff(concern.text)}.`)),
    h('dl', { class: 'facts' }, termsOf(facts)),
    calls.some((concern) => concern.kind === 'tell-patient') &&
      h('div', { class: 'actions' }, button('told', { class: 'primary', 'data-id': id }, 'They have been told')),
  );
}

/** @param {Record<string, string | false | null | undefined>} facts Those that are not known are left out. */
function termsOf(facts) {
  return Object.entries(facts).flatMap(([term, text]) => (text ? [h('dt', {}, term), h('dd', {}, text)] : []));
}
