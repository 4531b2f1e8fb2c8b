// @ts-check
// The revisions and the audit trail, which come a page at a time.
/** @import { AuditEntry, Day, Revision } from './types.js' */
import { call } from './api.js';
import { h } from './dom.js';
import { caseLink, changeList, effects, effectsInBrief } from './plans.js';
import { state, update } from './state.js';
import { when } from './time.js';
import { count } from './words.js';

const PAGE = 30;

/** Enough for the first tab, which shows only the latest. */
const LATEST = 5;

/** @type {Record<string, string>} */
const STATUSES = {
  written: 'Written',
  advised: 'Advised, not written',
  held: 'Held by the brake',
  rejected: 'Rejected',
  sending: 'Being written',
  interrupted: 'Cut short and planned again',
};

/**
 * Reads the open tab's newest entries, or the page before its oldest.
 * @param {'newest' | 'older'} which
 */
export async function loadHistory(which) {
  const tab = state.tab;
  const known = tab === 'audit' ? state.audit : state.revisions;
  const size = tab === 'now' ? LATEST : PAGE;
  /** @type {(Revision & AuditEntry)[]} */
  const page = await call(
    'GET',
    `${tab === 'audit' ? 'audit' : 'changes'}?count=${size}${which === 'older' ? `&before=${known.at(-1)?.id}` : ''}`,
  );
  if (tab !== state.tab) return;

  // Older pages are kept only if the new one reaches them, so that the list never has a hole.
  const oldest = page.at(-1)?.id ?? 0;
  const kept = tab !== 'now' && known.some((entry) => entry.id === oldest) ? known.filter((entry) => entry.id < oldest) : [];
  const all = which === 'older' ? [...known, ...page] : [...page, ...kept];
  const hasOlder = which === 'newest' && kept.length > 0 ? state.hasOlder : page.length === size;
  update({ [tab === 'audit' ? 'audit' : 'revisions']: all, hasOlder });
}

/**
 * @param {Revision} revision
 * @param {Day} day
 */
export function revisionCard({ id, at, status, policy, by, plan }, day) {
  const cause =
    plan.causes[0] ??
    (policy === 'by hand' ? 'Changed by hand' : count(plan.changes.length, 'booking changed', 'bookings changed'));
  const how = by !== null && status === 'written' && policy !== 'by hand' ? 'Written, approved' : (STATUSES[status] ?? status);
  return h(
    'article',
    { class: 'card revision', 'data-key': id },
    h('p', { class: 'stamp' }, h('time', { datetime: at }, when(at, day.asOf)), by === null ? how : `${how} by ${by}`),
    h('h3', {}, cause),
    changeList(plan, day),
    state.tab === 'changes' ? effects(plan) : effectsInBrief(plan),
  );
}

/** @param {Day} day */
export function auditTrail(day) {
  return state.audit.length === 0
    ? h('p', { class: 'calm' }, 'Nobody has done anything yet.')
    : h(
        'ul',
        { class: 'card audit' },
        state.audit.map((entry) =>
          h(
            'li',
            { 'data-key': entry.id },
            h('p', { class: 'stamp' }, h('time', { datetime: entry.at }, when(entry.at, day.asOf)), entry.who),
            h('p', {}, entry.case !== null && [caseLink(entry.case), ' '], entry.action),
          ),
        ),
      );
}
