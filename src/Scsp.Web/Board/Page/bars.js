// @ts-check
/** @import { AnonymousCase, Day, Grouping, Period, Placement } from './types.js' */
/** @import { Icon } from './icons.js' */
import { h } from './dom.js';
import { icon } from './icons.js';
import { caseName, caseNumber, namesOf } from './names.js';
import { clock, countdown, length, moment, when } from './time.js';
import { isWaitingEmergency, KINDS, nameOf, PROGRESS, SAID, teamOf, where } from './words.js';

/** A start or end this close to the plan is not worth a line of its own. */
const ON_TIME_MINUTES = 5;

const ROLES = {
  proposed: 'Proposed, not written',
  vacated: 'Booked here, and would move',
  moving: 'To be moved here',
  held: "Held on a person's word, until its order arrives",
};

/**
 * A case at one place on the timeline.
 * @typedef {AnonymousCase & { place: Placement, id?: string, role?: Role } & Looks} Bar
 */

/** @typedef {{ isDraggable?: boolean, isFresh?: boolean, isFound?: boolean }} Looks */

/** @typedef {'proposed' | 'vacated' | 'moving' | 'held'} Role What a bar is, if it is not simply the booking. */

/**
 * @typedef {object} Frame
 * @property {Day} day
 * @property {Grouping} grouping
 * @property {number} origin The moment at the timeline's left edge.
 * @property {number} now
 */

/**
 * The style that puts an element between two times.
 * @param {Frame} frame
 * @param {string | number} from
 * @param {string | number} to
 */
export function between(frame, from, to) {
  return `--from: ${moment(from) - frame.origin}; --to: ${moment(to) - frame.origin};`;
}

/**
 * Setup, surgery and clean-up, with the plan beneath where that differs, and an emergency's deadline.
 * @param {Bar} bar
 * @param {Frame} frame
 * @param {string} lane The id of the lane, which may be that of someone who only assists.
 */
export function drawBar(bar, frame, lane) {
  const [start, end] = [moment(bar.place.start), moment(bar.place.end)];
  const [from, to] = [start - bar.setupMinutes, end + bar.cleanupMinutes];
  const isReal = bar.role === undefined;
  const isAssisting = lane !== (bar.place[frame.grouping] ?? '');
  const looks = [isAssisting ? 'assisting' : bar.isDraggable && 'draggable', bar.isFresh && 'fresh', bar.isFound && 'found'];
  const classes = ['case', bar.progress, bar.kind, bar.role, ...looks];
  const detail = isAssisting ? `Assisting in ${nameOf(frame.day, 'theatre', bar.place.theatre)}` : detailOf(bar, frame);
  const procedure = namesOf(bar.id)?.procedure;
  const description = describe(bar, frame);
  const title = bar.id ? [...new Set([caseName(bar.id), procedure, caseNumber(bar.id)])].filter(Boolean).join(', ') : '';
  const isControl = bar.id !== undefined && bar.role !== 'moving';
  const surgery = h(
    isControl ? 'button' : 'span',
    {
      class: 'surgery',
      style: between(frame, start, end),
      title: title ? `${title}. ${description}` : description,
      'aria-label': `${[headline(bar), procedure, detail].filter(Boolean).join(' ')}. ${description}`,
      ...(isControl ? { type: 'button', 'data-action': 'open', 'data-id': bar.id } : { role: 'img' }),
    },
    bar.role !== 'vacated' &&
      h(
        'span',
        {},
        h('span', { class: 'name' }, marks(bar).map(icon), h('span', {}, headline(bar))),
        procedure && h('span', { class: 'procedure' }, ` ${procedure}`),
        h('span', { class: 'detail' }, ` ${detail}`),
      ),
  );
  const showsPlan = isReal && bar.planned && [moment(bar.planned.start) - start, moment(bar.planned.end) - end].some(isOff);
  return h(
    'div',
    {
      class: classes.filter(Boolean).join(' '),
      'data-key': bar.id && `${isReal || bar.role === 'vacated' ? '' : bar.role} ${bar.id}`,
    },
    h('span', { class: 'turnover', style: between(frame, from, to) }),
    surgery,
    bar.role !== 'vacated' &&
      afterHours(from, to, openingHoursOf(bar, frame.day)).map(([a, b]) =>
        h('span', { class: 'overtime', style: between(frame, a, b) }),
      ),
    showsPlan && bar.planned && h('span', { class: 'plan', style: between(frame, bar.planned.start, bar.planned.end) }),
    isWaitingEmergency(bar) &&
      bar.deadline &&
      h('span', { class: 'deadline', style: between(frame, bar.deadline, bar.deadline) }),
  );
}

/**
 * @param {Bar} bar
 * @param {Day} day
 */
function openingHoursOf(bar, day) {
  return day.theatres.find((theatre) => theatre.id === bar.place.theatre)?.hours ?? day.openingHours;
}

/** @param {number} minutes */
function isOff(minutes) {
  return Math.abs(minutes) >= ON_TIME_MINUTES;
}

/**
 * The parts of a stretch of time that are outside opening hours.
 * @param {number} from
 * @param {number} to
 * @param {Period[]} openingHours
 * @returns {[number, number][]}
 */
export function afterHours(from, to, openingHours) {
  const edges = [-Infinity, ...openingHours.flatMap((hours) => [moment(hours.start), moment(hours.end)]), Infinity];
  return edges.flatMap((edge, index) => {
    const [start, end] = [Math.max(from, edge), Math.min(to, edges[index + 1] ?? -Infinity)];
    return index % 2 === 0 && start < end ? [/** @type {[number, number]} */ ([start, end])] : [];
  });
}

/**
 * @param {Bar} bar
 * @returns {Icon[]}
 */
function marks({ role, kind, progress, isPinned, said }) {
  /** @type {(Icon | false)[]} */
  const all = [
    role !== undefined && role !== 'held' && 'proposed',
    (role === 'held' || said.length > 0) && 'said',
    kind === 'non-elective' && 'emergency',
    progress === 'to-cancel' ? 'cross' : progress !== 'booked' && progress !== 'unbooked' && progress,
    isPinned && 'pinned',
  ];
  return all.filter((mark) => mark !== false);
}

/** @param {Bar} bar */
function headline(bar) {
  if (bar.role === 'held') return 'Emergency coming';
  return bar.id === undefined || bar.role === 'moving' ? clock(bar.place.start) : caseName(bar.id);
}

/**
 * @param {Bar} bar
 * @param {Frame} frame
 */
function detailOf(bar, { day, grouping, now }) {
  const other = grouping === 'theatre' ? 'surgeon' : 'theatre';
  const start = clock(bar.place.start);
  const left = isWaitingEmergency(bar) && bar.deadline && countdown(bar.deadline, now);
  const expected = slipOf(bar);
  const times = [headline(bar) !== start && start, expected && `expected ${clock(expected.expected)}`];
  return [...times, left, nameOf(day, other, bar.place[other])].filter(Boolean).join(' · ');
}

/**
 * When a booked case will probably start, if that is noticeably after the time that it has.
 * @param {Bar} bar
 */
function slipOf({ role, outlook, place }) {
  return role === undefined && outlook && isOff(moment(outlook.expected) - moment(place.start)) ? outlook : null;
}

/**
 * Everything that the bar shows, in words.
 * @param {Bar} bar
 * @param {Frame} frame
 */
function describe(bar, { day, now }) {
  const late = bar.planned && bar.role === undefined ? moment(bar.place.start) - moment(bar.planned.start) : 0;
  const [start, end] = [moment(bar.place.start) - bar.setupMinutes, moment(bar.place.end) + bar.cleanupMinutes];
  const overtime = afterHours(start, end, openingHoursOf(bar, day)).reduce((sum, [from, to]) => sum + to - from, 0);
  const slip = slipOf(bar);
  return [
    KINDS[bar.kind],
    bar.role ? ROLES[bar.role] : PROGRESS[bar.progress],
    `${where(day, bar.place)}, until ${when(bar.place.end, day.asOf)}`,
    slip && `Expected at ${when(slip.expected, now)}, and very likely by ${when(slip.likelyBy, now)}`,
    ...bar.said.map((each) => SAID[each]),
    bar.team.length > 0 && `With ${teamOf(day, bar)}`,
    isOff(late) && `${length(Math.abs(late))} ${late > 0 ? 'later' : 'earlier'} than planned`,
    overtime > 0 && `${length(overtime)} of overtime`,
    isWaitingEmergency(bar) && bar.deadline && `Must start by ${when(bar.deadline, now)}, ${countdown(bar.deadline, now)}`,
    bar.role === undefined && bar.resources.map((resource) => resource.name).join(', '),
    bar.isPinned && 'Pinned',
  ]
    .filter(Boolean)
    .join('. ');
}
