// @ts-check
/** @import { Board, Day, Move, MovePreview } from './types.js' */
import { button, h } from './dom.js';
import { icon } from './icons.js';
import { clashesIn } from './move-actions.js';
import { caseName } from './names.js';
import { state } from './state.js';
import { when } from './time.js';
import { nameOf, where } from './words.js';

/**
 * The question that a proposed move asks, with what gives way to it, or why it cannot be made.
 * @param {Board} board
 */
export function movePrompt({ day }) {
  const move = state.moving;
  if (!move) return null;
  const { preview } = move;
  const refusal = move.refusal ?? (preview ? clashesIn(preview) : '');
  const forecasts = refusal ? [] : (preview?.violations ?? []);
  const cautions = [...forecasts.map((forecast) => forecast.reason), ...(refusal || !preview ? [] : warningsIn(preview))];
  return h(
    'form',
    { class: refusal ? 'notice asking failure' : 'notice asking', 'data-action': 'confirm-move', 'aria-label': 'Move' },
    refusal ? h('p', {}, icon('cross'), h('strong', {}, 'Not moved. '), refusal) : question(move, day),
    preview && !refusal && givingWay(preview, day),
    cautions.map((caution) => h('p', { class: 'caution' }, icon('note'), `${caution}.`)),
    !move.isDragging &&
      h(
        'div',
        { class: 'actions' },
        forecasts.length > 0 &&
          h('label', {}, 'Reason to override ', h('input', { name: 'overrideReason', required: true, maxlength: 200 })),
        !refusal && h('button', { class: 'primary', 'data-key': 'confirm' }, verbOf(move)),
        otherWay(move),
        button('cancel-move', { 'data-key': 'cancel' }, refusal ? 'Close' : 'Cancel'),
      ),
  );
}

/**
 * @param {Move} move
 * @param {Day} day
 */
function question({ id, place, swapWith }, day) {
  return swapWith
    ? h('p', {}, `Swap ${caseName(id)} with `, h('strong', {}, caseName(swapWith)), '?')
    : h('p', {}, `Move ${caseName(id)} to `, h('strong', {}, where(day, place)), '?');
}

/** @param {Move} move */
function verbOf({ preview, swapWith }) {
  if (preview?.violations.length) return 'Override and move';
  if (swapWith) return 'Swap';
  return (preview?.changes.length ?? 0) > 1 ? 'Insert' : 'Move';
}

/**
 * An insertion can become a swap with the first case that it displaces, and back.
 * @param {Move} move
 */
function otherWay({ preview, swapWith }) {
  const [own, displaced] = preview?.changes ?? [];
  if (swapWith) return button('swap', { 'data-id': '', 'data-key': 'other' }, 'Insert instead');
  return own?.before && displaced && button('swap', { 'data-id': displaced.case, 'data-key': 'other' }, 'Swap instead');
}

/**
 * @param {MovePreview} preview
 * @param {Day} day
 */
function givingWay({ changes }, day) {
  const items = changes.slice(1).flatMap(({ case: id, before, after }) => {
    if (!before || !after) return [];
    const theatre = before.theatre === after.theatre ? '' : `${nameOf(day, 'theatre', after.theatre)}, `;
    return [h('li', {}, `${caseName(id)} goes from ${when(before.start, day.asOf)} to ${theatre}${when(after.start, day.asOf)}`)];
  });
  return items.length > 0 && h('ul', { 'aria-label': 'What gives way' }, items);
}

/** @param {MovePreview} preview */
function warningsIn({ changes, warnings }) {
  return warnings.map((warning) => (changes.length > 1 ? `${caseName(warning.case)}: ${warning.text}` : warning.text));
}
