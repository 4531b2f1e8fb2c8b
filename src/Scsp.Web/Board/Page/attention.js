// @ts-check
/** @import { Icon } from './icons.js' */
/** @import { Board, Concern, Status } from './types.js' */
import { group } from './decisions.js';
import { button, h } from './dom.js';
import { icon } from './icons.js';
import { caseLink } from './plans.js';
import { findCase, mayWrite } from './state.js';
import { countdown, moment, when } from './time.js';
import { isWaitingEmergency, nameOf } from './words.js';

/** @type {Record<string, [title: string, mark: Icon]>} */
const CONCERNS = {
  escalated: ['Escalated', 'emergency'],
  unbooked: ['Emergency not booked', 'emergency'],
  'cannot-be-placed': ['Cannot be placed', 'cross'],
  'deadline-at-risk': ['Deadline at risk', 'late'],
  'overtime-risk': ['List running late', 'late'],
  'call-add-on': ['Add-on to call', 'offered'],
  'not-charted': ['Not charted', 'not-charted'],
  'records-disagree': ['Records disagree', 'note'],
  brake: ['Held by the brake', 'pause'],
  refused: ['Refused by the EHR', 'cross'],
  'set-aside': ['Set aside', 'note'],
};

/**
 * @param {Board} board
 * @param {Status} status
 */
export function attention(board, status) {
  return group(
    'Needs attention',
    board.attention.length === 0 && h('p', { class: 'calm' }, icon('done'), 'Nothing needs you just now.'),
    board.attention.map((concern) => card(concern, status)),
  );
}

/**
 * The emergencies that have not begun, the nearest deadline first.
 * @param {Board} board
 * @param {Status} status
 */
export function emergencies({ cases, day }, { now }) {
  const rows = cases
    .filter(isWaitingEmergency)
    .flatMap(({ deadline, ...rest }) => (deadline ? [{ ...rest, deadline }] : []))
    .sort((one, other) => moment(one.deadline) - moment(other.deadline))
    .map(({ id, place, deadline }) =>
      h(
        'li',
        { 'data-key': id, class: !place || moment(place.start) > moment(deadline) ? 'at-risk' : null },
        h('span', {}, icon('emergency'), caseLink(id)),
        h('span', {}, place ? `${nameOf(day, 'theatre', place.theatre)}, ${when(place.start, now)}` : 'Not booked'),
        h('strong', { title: `Must start by ${when(deadline, now)}` }, countdown(deadline, now)),
      ),
    );
  return rows.length > 0 && group('Emergencies waiting', h('ul', { class: 'card emergencies' }, rows));
}

/**
 * @param {Concern} concern
 * @param {Status} status
 */
function card(concern, status) {
  const [title, mark] = CONCERNS[concern.kind] ?? ['For a person to decide', 'note'];
  return h(
    'article',
    {
      class: concern.isUrgent ? 'card concern urgent' : 'card concern',
      'data-key': `${concern.kind} ${concern.case ?? concern.resource}`,
    },
    h('h3', {}, icon(mark), title, concern.case !== null && caseLink(concern.case)),
    h('p', {}, concern.resource !== null && h('strong', {}, `${concern.resource}: `), `${concern.text}.`),
    remedies(concern, status),
  );
}

/**
 * @param {Concern} concern
 * @param {Status} status
 */
function remedies({ kind, case: id }, status) {
  if (kind === 'brake') {
    return h(
      'div',
      { class: 'actions' },
      status.user.isAdministrator
        ? button('release', {}, 'Release the brake')
        : h('small', {}, 'An administrator can release it.'),
      button('tab', { 'data-id': 'changes' }, 'See what is held'),
    );
  }
  const subject = { 'data-id': id };
  const buttons =
    kind === 'call-add-on'
      ? [button('confirm', subject, 'Confirm'), button('decline', subject, 'Decline')]
      : kind === 'overtime-risk' && findCase(id ?? undefined)?.kind === 'elective'
        ? [button('ask-postpone', subject, 'Postpone…')]
        : [];
  return buttons.length > 0 && mayWrite(status) && h('div', { class: 'actions' }, buttons);
}
