// @ts-check
/** @import { Frame } from './bars.js' */
/** @import { Ward } from './types.js' */
import { between } from './bars.js';
import { h } from './dom.js';
import { moment, when } from './time.js';
import { count, nameOf } from './words.js';

/**
 * Beneath the theatres, recovery and intensive care: how full each will be, and how many arrive in each hour.
 * @param {Frame} frame
 * @param {number[]} hours
 */
export function wardLanes(frame, hours) {
  return (
    frame.day.wards.length > 0 &&
    h(
      'div',
      { class: 'wards', 'data-key': 'wards' },
      frame.day.wards.map((ward) => lane(ward, frame, hours)),
    )
  );
}

/**
 * @param {Ward} ward
 * @param {Frame} frame
 * @param {number[]} hours
 */
function lane({ name, beds, arrivals, occupancy }, frame, hours) {
  const [next, full] = [arrivals[0], occupancy.find((step) => step.patients >= step.beds)];
  const steps = occupancy.map((step) =>
    h('span', {
      class: step.patients >= step.beds ? 'beds full' : 'beds',
      style: `${between(frame, step.start, step.end)} --share: ${Math.min(1, step.patients / Math.max(1, step.beds))};`,
      title: `${step.patients} of ${count(step.beds, 'bed')} from ${when(step.start, frame.now)}`,
    }),
  );
  const hourly = hours.map((hour) => {
    const due = arrivals.filter(({ at }) => hour <= moment(at) && moment(at) < hour + 60);
    const title = due.map(({ at, theatre }) => `${when(at, frame.now)} from ${nameOf(frame.day, 'theatre', theatre)}`).join(', ');
    return (
      due.length > 0 &&
      h(
        'span',
        { class: 'arrivals', style: between(frame, hour, hour + 60), title, role: 'img', 'aria-label': title },
        `${due.length} due`,
      )
    );
  });
  return h(
    'div',
    { class: 'ward', role: 'group', 'aria-label': name },
    h(
      'div',
      { class: 'edge label' },
      h('strong', {}, name),
      h('small', {}, `${occupancy[0]?.patients ?? 0} of ${count(beds, 'bed')}`),
    ),
    h('div', { class: 'track' }, steps, hourly),
    h(
      'div',
      { class: 'edge outlook' },
      h('span', {}, next ? `Next at ${when(next.at, frame.now)}` : 'None due'),
      full && h('strong', {}, moment(full.start) <= frame.now ? 'Full now' : `Full at ${when(full.start, frame.now)}`),
    ),
  );
}
