// @ts-check
/** @import { Icon } from './icons.js' */
/** @import { Board, Concern, Status } from './types.js' */
import { group } from './decisions.js';
import { button, h } from './dom.js';
import { icon } from './icons.js';
import { namesOf } from './names.js';
import { caseLink } from './plans.js';
import { findCase, mayWrite } from './state.js';
import { countdown, moment, when } from './time.js';
import { forStaff, isWaitingEmergency, where } from './words.js';

/** More waiting emergencies than this are folded away, so that a decision beneath them stays in sight. */
const FEW = 3;

/** @type {Record<string, [title: string, mark: Icon]>} */
const CONCERNS = {
  escalated: ['Escalated', 'emergency'],
  unbooked: ['Emergency not booked', 'emergency'],
  'cannot-be-placed': ['Cannot be placed', 'cross'],
  'deadline-at-risk': ['Deadline at risk', 'late'],
  'overtime-risk': ['List running late', 'late'],
  'call-add-on': ['Add-on to call', 'offered'],
  'tell-patient': ['Patient to be told', 'offered'],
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
        h('strong', { title: `Must start by ${when(deadline, now)}` }, countdown(deadline, now)),
        h('small', {}, [namesOf(id)?.procedure, place ? where(day, place) : 'Not booked'].filter(Boolean).join(' · ')),
      ),
    );
  const list = (/** @type {HTMLElement[]} */ some) => h('ul', { class: 'card emergencies' }, some);
  const later =
    rows.length > FEW && h('details', {}, h('summary', {}, `${rows.length - FEW} with more time`), list(rows.slice(FEW)));
  return rows.length > 0 && group('Emergencies waiting', list(rows.slice(0, FEW)), later);
}

/**
 * @param {Concern} concern
 * @param {Status} status
 */
function card(concern, status) {
  const [title, mark] = CONCERNS[concern.kind] ?? ['For a person to decide', 'note'];
  const procedure = namesOf(concern.case ?? undefined)?.procedure;
  return h(
    'article',
    {
      class: concern.isUrgent ? 'card concern urgent' : 'card concern',
      'data-key': `${concern.kind} ${concern.case ?? concern.resource}`,
    },
    h('h3', {}, icon(mark), title, concern.case !== null && caseLink(concern.case)),
    procedure && h('small', {}, procedure),
    h('p', {}, concern.resource !== null && h('strong', {}, `${concern.resource}: `), `${forStaff(concern.text)}.`),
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
  if (kind === 'tell-patient' && status.user.isCoordinator) {
    return h(
      'div',
      { class: 'actions' },
      button('open-call', subject, 'Show number'),
      button('told', subject, 'They have been told'),
    );
  }
  const mayPostpone = kind === 'overtime-risk' && findCase(id ?? undefined)?.kind === 'elective';
  const answers = [
    ['open-call', 'Show number'],
    ['confirm', 'Confirm'],
    ['decline', 'Decline'],
  ];
  const buttons = [
    ...(kind === 'call-add-on' ? answers.map(([action = '', label]) => button(action, subject, label)) : []),
    ...(mayPostpone ? [button('ask-postpone', subject, 'Postpone…')] : []),
  ];
  return buttons.length > 0 && mayWrite(status) && h('div', { class: 'actions' }, buttons);
}
