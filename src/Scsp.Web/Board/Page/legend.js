// @ts-check
/** @import { Icon } from './icons.js' */
import { h } from './dom.js';
import { icon } from './icons.js';

/** @type {[swatch: string, text: string, mark?: Icon][]} */
const ENTRIES = [
  ['booked', 'Booked'],
  ['under-way', 'Under way', 'under-way'],
  ['done', 'Done', 'done'],
  ['non-elective', 'Emergency', 'emergency'],
  ['offered', 'Add-on to call', 'offered'],
  ['not-charted', 'Not charted', 'not-charted'],
  ['booked', 'Said', 'said'],
  ['turnover', 'Turnover'],
  ['plan', 'As planned'],
  ['deadline', 'Deadline'],
  ['overtime', 'Overtime'],
  ['session', 'Session'],
  ['unavailable', 'Out of use'],
];

/** @type {typeof ENTRIES} */
const OF_THE_BOARD = [
  ['booked', 'Pinned', 'pinned'],
  ['fresh', 'Just changed'],
  ['proposed', 'Proposed', 'proposed'],
];

/** @param {'board' | 'wall'} page */
export function legend(page) {
  const entries = ENTRIES.toSpliced(7, 0, ...(page === 'board' ? OF_THE_BOARD : [])).map(([swatch, text, mark]) =>
    h('li', {}, h('span', { class: `swatch swatch-${swatch}` }, mark && icon(mark)), text),
  );
  return h('ul', { 'aria-label': 'Key' }, entries);
}
