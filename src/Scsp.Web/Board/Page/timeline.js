// @ts-check
/** @import { Bar, Frame } from './bars.js' */
/** @import { Day, Grouping, Lane } from './types.js' */
import { afterHours, between, drawBar } from './bars.js';
import { h, patch } from './dom.js';
import { icon } from './icons.js';
import { clock, date, moment, when } from './time.js';
import { wardLanes } from './wards.js';
import { hoursOf, nameOf, siteOf } from './words.js';

/** Shown beside opening hours when the screen is wide enough: the hour before, and the evening's overtime. */
const MARGIN_MINUTES = 180;

/** In pixels a minute. Below this, labels no longer fit, and the timeline scrolls instead. */
const LEAST_SCALE = 1.2;

/** The room that a session's owner takes on the timeline. */
const OWNER_MINUTES = 90;

/** From this chance of overrun, a list is marked as likely to run late. */
const LIKELY = 0.5;

/** The day's lanes. It keeps the line for now in sight, until a person scrolls elsewhere. */
export class Timeline {
  /** In pixels a minute. */
  scale = LEAST_SCALE;

  /** @type {Frame | null} */
  #frame = null;
  #isFollowing = true;
  #scrolledTo = 0;
  #element;

  /** @param {HTMLElement} element */
  constructor(element) {
    this.#element = element;
    element.addEventListener('scroll', () => {
      if (Math.abs(element.scrollLeft - this.#scrolledTo) > 2) this.#isFollowing = false;
    });
    new ResizeObserver(() => this.#fit()).observe(element);
  }

  /**
   * @param {Day} day
   * @param {Bar[]} bars
   * @param {Grouping} grouping
   * @param {string} now
   */
  draw(day, bars, grouping, now) {
    const starts = bars
      .filter((bar) => moment(bar.place.end) > moment(day.span.start))
      .map((bar) => moment(bar.place.start) - bar.setupMinutes);
    const origin = Math.max(moment(day.span.start) - 24 * 60, Math.min(moment(day.span.start), ...starts));
    const end = Math.min(
      moment(day.span.end) + 24 * 60,
      Math.max(moment(day.span.end), ...bars.map((bar) => moment(bar.place.end) + 60)),
    );
    const frame = (this.#frame = { day, grouping, origin, now: moment(now) });
    const lanes = lanesOf(frame, bars);
    const grid = h(
      'div',
      { class: `grid by-${grouping}`, style: `--minutes: ${end - origin};` },
      axis(frame, end),
      backdrop(frame, end),
      lanes.map((lane) =>
        drawLane(
          lane,
          bars.filter((bar) => lanesHolding(bar, grouping).includes(lane.id)),
          frame,
        ),
      ),
      wardLanes(frame, hoursUntil(frame, end)),
    );
    patch(
      this.#element,
      lanes.length > 0 ? grid : h('p', { class: 'empty' }, `There are no ${grouping}s to show. scsp check says what is found.`),
    );
    this.#fit();
  }

  showNow() {
    this.#isFollowing = true;
    this.#fit();
  }

  /** @param {Element | null} bar It is scrolled into sight, clear of the axis and the wards, if it is not there. */
  reveal(bar) {
    this.#element.style.scrollPaddingBottom = `${(this.#element.querySelector('.wards')?.clientHeight ?? 0) + 8}px`;
    bar?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }

  #fit() {
    const [element, hours] = [this.#element, this.#frame?.day.openingHours[0]];
    if (!this.#frame || !hours) return;
    const { origin, now, day } = this.#frame;
    const edges = [...element.querySelectorAll('.axis > .edge')].reduce((sum, edge) => sum + edge.clientWidth, 0);
    const width = element.clientWidth - edges;
    this.scale = Math.max(LEAST_SCALE, width / (moment(hours.end) - moment(hours.start) + MARGIN_MINUTES));
    element.style.setProperty('--scale', `${this.scale}px`);
    if (this.#isFollowing) {
      // The past gives way to the rest of the day, but an hour and a half of it always shows.
      const rightmost = Math.max(moment(day.span.start) + moment(hours.end) - moment(hours.start) + MARGIN_MINUTES, now + 4 * 60);
      const leftmost = Math.min(Math.max(moment(day.span.start), rightmost - width / this.scale), now - 90);
      element.scrollLeft = now < moment(day.span.end) ? (leftmost - origin) * this.scale : 0;
      this.#scrolledTo = element.scrollLeft;
    }
  }
}

/**
 * Every theatre, those for emergencies first, or the surgeons who have a case.
 * A booking that names none that we know still gets a lane.
 * @param {Frame} frame
 * @param {Bar[]} bars
 * @returns {Lane[]}
 */
function lanesOf({ day, grouping }, bars) {
  const used = new Set(bars.flatMap((bar) => lanesHolding(bar, grouping)));
  const known = day[`${grouping}s`].filter((lane) => grouping === 'theatre' || used.has(lane.id));
  const others = [...used].filter((id) => !known.some((lane) => lane.id === id));
  const blank = { unavailable: [], committed: [], isReserved: false, outlook: null, site: null, hours: null, sessions: [] };
  const site = (/** @type {Lane} */ lane) => day.sites.findIndex(({ id }) => id === lane.site);
  return [
    ...known.toSorted((one, other) => site(one) - site(other) || Number(other.isReserved) - Number(one.isReserved)),
    ...others.map((id) => ({ ...blank, id, name: nameOf(day, grouping, id || null) })),
  ];
}

/**
 * A person's lane has the cases that they assist at, as well as their own.
 * @param {Bar} bar
 * @param {Grouping} grouping
 */
function lanesHolding(bar, grouping) {
  return [bar.place[grouping] ?? '', ...(grouping === 'surgeon' ? bar.team : [])];
}

/**
 * The moments at which the hospital's clock shows a whole hour.
 * @param {Frame} frame
 * @param {number} end
 */
function hoursUntil({ origin }, end) {
  const quarters = Array.from({ length: Math.ceil((end - origin) / 15) }, (_, index) => (Math.ceil(origin / 15) + index) * 15);
  return quarters.filter((quarter) => quarter < end - 30 && clock(quarter).endsWith(':00'));
}

/**
 * @param {Frame} frame
 * @param {number} end
 */
function axis(frame, end) {
  const isClearOfNow = (/** @type {number} */ hour) => hour < frame.now - 50 || hour > frame.now + 15;
  const labels = hoursUntil(frame, end)
    .filter(isClearOfNow)
    .map((hour) => {
      const isMidnight = clock(hour) === '00:00';
      return h(
        'span',
        { class: isMidnight ? 'hour midnight' : 'hour', style: between(frame, hour, hour) },
        isMidnight ? date(hour) : clock(hour),
      );
    });
  return h(
    'div',
    { class: 'axis', 'data-key': 'axis', 'aria-hidden': 'true' },
    h('div', { class: 'edge label' }, frame.grouping === 'theatre' ? 'Theatre' : 'Surgeon'),
    h(
      'div',
      { class: 'track' },
      h('span', { class: 'now', style: between(frame, frame.now, frame.now) }, clock(frame.now)),
      labels,
    ),
    h('div', { class: 'edge outlook' }, h('span', {}, 'Finish'), h('span', {}, 'Overrun')),
  );
}

/**
 * @param {Frame} frame
 * @param {number} end
 */
function backdrop(frame, end) {
  return h(
    'div',
    { class: 'backdrop', 'data-key': 'backdrop', 'aria-hidden': 'true' },
    h('span', { class: 'now', style: between(frame, frame.now, frame.now) }),
    afterHours(frame.origin, end, frame.day.openingHours).map(([from, to]) =>
      h('span', { class: 'after-hours', style: between(frame, from, to) }),
    ),
    hoursUntil(frame, end).map((hour) => h('span', { class: 'rule', style: between(frame, hour, hour) })),
  );
}

/**
 * @param {Lane} lane
 * @param {Bar[]} bars
 * @param {Frame} frame
 */
function drawLane(lane, bars, frame) {
  const absence = frame.grouping === 'theatre' ? 'Out of use' : 'Away';
  const isOut = lane.unavailable.some((time) => moment(time.start) <= frame.now && frame.now < moment(time.end));
  /** @type {(kind: string, text: string) => (time: { start: string, end: string }) => HTMLElement} */
  const block = (kind, text) => (time) =>
    h(
      'span',
      {
        class: `block ${kind}`,
        style: between(frame, time.start, time.end),
        role: 'img',
        'aria-label': `${text} from ${when(time.start, frame.now)}`,
      },
      h(
        'span',
        { style: `--past: ${moment(time.end) > frame.now + 60 ? Math.max(0, frame.now - moment(time.start)) : 0};` },
        text,
      ),
    );
  const owners = new Set(lane.sessions.map((each) => each.owner));
  const about = [siteOf(frame.day, lane), lane.isReserved && 'Emergencies first', ...owners].filter(Boolean).join(' · ');
  return h(
    'div',
    { class: 'lane', role: 'group', 'aria-label': lane.name, 'data-key': `lane ${lane.id}`, 'data-lane': lane.id },
    h(
      'div',
      { class: 'edge label', title: [lane.name, about].filter(Boolean).join(' · ') },
      h('strong', {}, lane.name),
      isOut ? h('small', { class: 'out' }, absence) : about && h('small', {}, about),
    ),
    h(
      'div',
      { class: 'track' },
      ownHours(lane, frame),
      lane.sessions.map((each) => session(each, bars, frame)),
      lane.unavailable.map(block('unavailable', absence)),
      lane.imagined && block('unavailable imagined', 'Closed, in this what-if')(lane.imagined),
      lane.committed.map(block('committed', 'Otherwise taken')),
      bars.map((bar) => drawBar(bar, frame, lane.id)),
    ),
    outlook(lane, frame),
  );
}

/**
 * A theatre that keeps hours of its own is shaded by those, and not by the hospital's.
 * @param {Lane} lane
 * @param {Frame} frame
 */
function ownHours({ hours }, frame) {
  if (!hours) return [];
  const label = hours.length > 0 ? `Open ${hours.map(hoursOf).join(' and ')}` : 'Not open';
  const [from, to] = [frame.origin, moment(frame.day.span.end)];
  return [
    h('span', { class: 'own-hours', style: between(frame, from, to), role: 'img', 'aria-label': label, title: label }),
    ...afterHours(from, to, hours).map(([start, end]) => h('span', { class: 'after-hours', style: between(frame, start, end) })),
  ];
}

/**
 * @param {Lane['sessions'][number]} shown
 * @param {Bar[]} bars Its owner is written at its end, unless one of these is there.
 * @param {Frame} frame
 */
function session(shown, bars, frame) {
  const end = moment(shown.end);
  const isClear = !bars.some(({ place }) => moment(place.start) < end + 30 && moment(place.end) > end - OWNER_MINUTES);
  const label = `Session of ${shown.owner}, ${hoursOf(shown)}${shown.isReleased ? ', released' : ''}`;
  const style = between(frame, shown.start, shown.end);
  return h('span', { class: 'session', style, role: 'img', 'aria-label': label, title: label }, isClear && shown.owner);
}

/**
 * @param {Lane} lane
 * @param {Frame} frame
 */
function outlook({ outlook: list }, { now }) {
  if (!list) return h('div', { class: 'edge outlook' });
  const [finish, percent] = [when(list.likelyFinish, now), Math.round(list.chanceOfOverrun * 100)];
  const [isLate, text] = [
    list.chanceOfOverrun >= LIKELY,
    `Likely to finish at ${finish}, with a ${percent}% chance of running past closing`,
  ];
  return h(
    'div',
    { class: isLate ? 'edge outlook late' : 'edge outlook', role: 'img', 'aria-label': text, title: text },
    h('span', {}, clock(list.likelyFinish)),
    h('span', {}, isLate && icon('late'), `${percent}%`),
  );
}
