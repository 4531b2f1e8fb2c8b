// @ts-check
/** @import { Status } from './types.js' */
import { button, h } from './dom.js';
import { icon } from './icons.js';

const MISHAPS = {
  emergency: 'Emergency',
  breakdown: 'Breakdown',
  overrun: 'Overrun',
  'early-finish': 'Early finish',
  cancellation: 'Cancellation',
  'surgeon-away': 'Surgeon away',
};

const SPEEDS = [1, 30, 120, 600];

/**
 * The demo's buttons, with a line that tells a newcomer what to try.
 * @param {Status} status
 */
export function demoControls({ demo, mode, pause, user }) {
  if (!demo) return [];
  const hint = demo.isOver
    ? 'The scenario is over.'
    : demo.isWaiting
      ? 'The clock slows while you choose.'
      : mode === 'automatic' && !pause
        ? 'To try approving, pause writing.'
        : 'Cause something to see the options.';
  const speeds = [...new Set([0, ...SPEEDS, demo.speed])]
    .sort((one, other) => one - other)
    .map((speed) =>
      button(
        'speed',
        {
          'data-id': speed,
          'aria-pressed': `${speed === demo.speed}`,
          'aria-label': speed === 0 ? 'Pause the clock' : `${speed}× real time`,
        },
        speed === 0 ? icon('pause') : `${speed}×`,
      ),
    );
  return [
    h('p', {}, h('strong', {}, 'Demo'), ' A synthetic hospital.'),
    user.isCoordinator &&
      h(
        'div',
        { class: 'actions', role: 'group', 'aria-label': 'Cause a disruption' },
        h('span', {}, 'Cause'),
        Object.entries(MISHAPS).map(([id, label]) => button('cause', { 'data-id': id, disabled: demo.isOver }, label)),
      ),
    user.isCoordinator &&
      h(
        'div',
        { class: 'actions', role: 'group', 'aria-label': 'Clock' },
        h('span', {}, 'Clock'),
        h('div', { class: 'segments' }, speeds),
      ),
    h('p', { class: 'hint' }, hint),
  ];
}
