// @ts-check
// Moving a case by pointer or by arrow keys. Either only proposes a place: nothing is written until it is confirmed.
/** @import { Placement } from './types.js' */
/** @import { Timeline } from './timeline.js' */
import { closest } from './dom.js';
import { checkMove } from './move-actions.js';
import { findCase, state, update } from './state.js';
import { iso, moment } from './time.js';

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
      const target = caseUnder(move, lane, id)?.place;
      const place = shifted(from, target ? moment(target.start) - moment(from.start) : minutes, lane?.dataset.lane);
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
          if (state.moving && ending === 'pointerup') checkMove(state.moving);
          else update({ moving: null });
        }
        stop.abort();
      },
      stop,
    );
  }
}

/**
 * The other case that a dragged one is over, whose start it would take.
 * @param {PointerEvent} pointer
 * @param {HTMLElement | undefined} lane
 * @param {string} dragged
 */
function caseUnder({ clientX }, lane, dragged) {
  const bars = [...(lane?.querySelectorAll('.draggable .surgery') ?? [])].filter((bar) => bar instanceof HTMLElement);
  const under = bars.find((bar) => bar.getBoundingClientRect().left <= clientX && clientX < bar.getBoundingClientRect().right);
  return under?.dataset.id === dragged ? undefined : findCase(under?.dataset.id);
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
