// @ts-check
// Moving a case by pointer or by arrow keys. Either only proposes a place: nothing is written until it is confirmed.
/** @import { Board, Placement } from './types.js' */
/** @import { Timeline } from './timeline.js' */
import { button, closest, h } from './dom.js';
import { icon } from './icons.js';
import { caseName } from './names.js';
import { findCase, state, update } from './state.js';
import { iso, moment } from './time.js';
import { where } from './words.js';

const STEP_MINUTES = 5;

/** A press that wanders less than this many pixels is a click. */
const SLACK = 6;

/** @type {Record<string, [steps: number, lanes: number]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/**
 * @param {HTMLElement} element
 * @param {Timeline} timeline
 * @param {() => void} confirm
 */
export function enableMoving(element, timeline, confirm) {
  element.addEventListener('pointerdown', (press) => drag(press, element, timeline));
  element.addEventListener('keydown', (key) => {
    const [id, arrow] = [closest(key, '.draggable .surgery')?.dataset.id, ARROWS[key.key]];
    const place = state.moving && state.moving.id === id ? state.moving.place : findCase(id)?.place;
    if (id === undefined || !place || key.altKey || key.ctrlKey || key.metaKey) return;
    if (arrow) {
      const lanes = lanesIn(element).map((lane) => lane.dataset.lane);
      const lane = lanes[lanes.indexOf(place[state.grouping] ?? '') + arrow[1]];
      update({
        moving: { id, place: shifted(place, arrow[0] * STEP_MINUTES * (key.shiftKey ? 6 : 1), lane), isDragging: false },
      });
      element.querySelector('.moving .surgery')?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
      key.preventDefault();
    } else if (key.key === 'Enter' && state.moving?.id === id) {
      confirm();
      key.preventDefault();
    }
  });
  document.addEventListener('keydown', (key) => {
    if (key.key === 'Escape' && state.moving) update({ moving: null });
  });
}

/**
 * The question that a proposed move asks, or why it was refused.
 * @param {Board} board
 */
export function movePrompt({ day }) {
  const move = state.moving;
  return (
    move &&
    h(
      'div',
      { class: move.refusal ? 'notice failure' : 'notice' },
      move.refusal
        ? h('p', {}, icon('cross'), h('strong', {}, 'Not moved. '), move.refusal)
        : h('p', {}, `Move ${caseName(move.id)} to `, h('strong', {}, where(day, move.place)), '?'),
      !move.isDragging && !move.refusal && button('confirm-move', { class: 'primary' }, 'Move'),
      !move.isDragging && button('cancel-move', {}, move.refusal ? 'Close' : 'Cancel'),
    )
  );
}

/**
 * @param {PointerEvent} press
 * @param {HTMLElement} element
 * @param {Timeline} timeline
 */
function drag(press, element, timeline) {
  const id = closest(press, '.draggable .surgery')?.dataset.id;
  const [from, scrolled, stop] = [findCase(id)?.place, element.scrollLeft, new AbortController()];
  if (id === undefined || !from || press.button !== 0) return;
  let hasMoved = false;
  document.addEventListener(
    'pointermove',
    (move) => {
      if (hasMoved ? !state.moving : Math.hypot(move.clientX - press.clientX, move.clientY - press.clientY) < SLACK) return;
      hasMoved = true;
      const wanted = moment(from.start) + (move.clientX - press.clientX + element.scrollLeft - scrolled) / timeline.scale;
      const minutes =
        Math.abs(move.clientX - press.clientX) < SLACK
          ? 0
          : Math.round(wanted / STEP_MINUTES) * STEP_MINUTES - moment(from.start);
      const lane = lanesIn(element).findLast((each, index) => index === 0 || each.getBoundingClientRect().top <= move.clientY);
      const place = shifted(from, minutes, lane?.dataset.lane);
      if (JSON.stringify(place) !== JSON.stringify(state.moving?.place)) update({ moving: { id, place, isDragging: true } });
    },
    stop,
  );
  for (const ending of ['pointerup', 'pointercancel']) {
    document.addEventListener(
      ending,
      () => {
        if (hasMoved) {
          // The click that ends a drag must not open the case.
          element.addEventListener('click', (click) => click.stopPropagation(), {
            signal: AbortSignal.timeout(50),
            capture: true,
          });
          update({ moving: state.moving && ending === 'pointerup' ? { ...state.moving, isDragging: false } : null });
        }
        stop.abort();
      },
      stop,
    );
  }
}

/** @param {HTMLElement} element */
function lanesIn(element) {
  return [...element.querySelectorAll('.lane')].filter((lane) => lane instanceof HTMLElement);
}

/**
 * @param {Placement} place
 * @param {number} minutes
 * @param {string | undefined} lane
 * @returns {Placement}
 */
function shifted(place, minutes, lane) {
  const [start, end] = [iso(moment(place.start) + minutes), iso(moment(place.end) + minutes)];
  return { ...place, start, end, [state.grouping]: lane || place[state.grouping] };
}
