// @ts-check
/** @import { Reading } from './feed.js' */
/** @import { Day } from './types.js' */
/** @import { Child } from './dom.js' */
/** @import { Icon } from './icons.js' */
import { h } from './dom.js';
import { icon } from './icons.js';
import { clock, date, when } from './time.js';

const title = document.title;

/**
 * @param {'alarm' | 'caution'} tone
 * @param {Icon} mark
 * @param {string} headline
 * @param {...Child} rest
 */
export function banner(tone, mark, headline, ...rest) {
  return h('p', { class: `banner ${tone}`, 'data-key': headline }, icon(mark), h('strong', {}, headline), ' ', ...rest);
}

/**
 * Marks the whole page if what it shows may no longer be true, and gives the banner that says so.
 * @param {Reading<{ day: Day }>} reading
 */
export function warnIfStale({ status, data, outage }) {
  const isStale = outage !== null || (status?.isStale === true && (data !== null || status.failure !== null));
  document.body.classList.toggle('stale', isStale);
  document.title = isStale ? `OUT OF DATE: ${title}` : title;
  const why = outage ?? status?.failure ?? 'The EHR has not been read since.';
  if (!isStale && status?.failure) return banner('caution', 'note', 'The last update failed.', why);
  if (!isStale && status?.reconciliationFailure) {
    const headline = 'The full check of the EHR is failing, so a deleted or missed booking may not show.';
    return banner('caution', 'note', headline, status.reconciliationFailure);
  }
  if (!isStale) return null;
  return data && status
    ? banner('alarm', 'emergency', `Out of date. This is how things stood at ${when(data.day.asOf, status.now)}.`, why)
    : banner('alarm', 'emergency', 'Nothing can be shown yet.', why);
}

/**
 * The hospital's time, and whether the page is keeping up with it.
 * @param {Reading<unknown>} reading
 */
export function liveClock({ status, data, outage }) {
  const isLive = outage === null && status?.isStale === false;
  return [
    status && h('p', { class: 'clock', title: status.timeZone }, h('strong', {}, clock(status.now)), ` ${date(status.now)}`),
    h('p', { class: isLive ? 'pulse' : 'pulse off' }, isLive ? 'Live' : data ? 'Out of date' : 'Reading the EHR'),
  ];
}
