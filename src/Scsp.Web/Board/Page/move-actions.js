// @ts-check
// A move is checked before it is written, so that a person sees what gives way and what stands against it.
/** @import { Action } from './sending.js' */
/** @import { Move, MovePreview, Placement } from './types.js' */
import { call, casePath, messageOf } from './api.js';
import { closeDialog, refuseInDialog } from './dialog.js';
import { send } from './sending.js';
import { state, update } from './state.js';

/** @type {Record<string, Action>} */
export const moveActions = {
  move: (_, { id = '', start = '', theatre = '', surgeon = '' }) => moveFromDialog(id, { start, end: start, theatre, surgeon }),
  'move-to': (choice) => {
    const { id, place } = JSON.parse(choice);
    return moveFromDialog(id, place);
  },
  swap: (id) => state.moving && checkMove({ ...state.moving, swapWith: id || undefined }),
  'cancel-move': () => update({ moving: null }),
  'confirm-move': async (_, { overrideReason }) => {
    if (state.moving?.preview) return write(state.moving, overrideReason);
    const checked = state.moving && (await checkMove(state.moving));
    if (checked?.preview && isPlain(checked.preview)) return write(checked);
  },
};

/**
 * Asks what a move would come to, and shows it.
 * @param {Move} move
 * @returns {Promise<Move | null>} Null if the person has meanwhile proposed something else.
 */
export async function checkMove({ id, place, swapWith }) {
  const asked = { id, place, swapWith, isDragging: false };
  update({ moving: asked });
  const answered = await previewOf(asked).then(
    (preview) => ({ ...asked, preview }),
    (failure) => ({ ...asked, refusal: messageOf(failure) }),
  );
  if (state.moving !== asked) return null;
  update({ moving: answered });
  return answered;
}

/**
 * What nobody can override, as a sentence; empty if there is nothing of the kind.
 * @param {MovePreview} preview
 */
export function clashesIn({ violations }) {
  const clashes = violations.filter((violation) => !violation.mayOverride);
  return clashes.length === 0 ? '' : `${clashes.map((clash) => clash.reason).join('. ')}.`;
}

/**
 * @param {string} id
 * @param {Placement} place Its times may be on the hospital's clock, with no offset.
 */
async function moveFromDialog(id, place) {
  const move = { id, place, isDragging: false };
  const preview = await previewOf(move).catch((failure) => void refuseInDialog(messageOf(failure)));
  if (!preview) return;
  if (clashesIn(preview)) return refuseInDialog(clashesIn(preview));
  if (isPlain(preview)) return write({ ...move, preview });
  closeDialog();
  update({ moving: { ...move, place: preview.changes[0]?.after ?? place, preview } });
  document.querySelector('#moving')?.querySelector('input, button')?.scrollIntoView({ block: 'nearest' });
}

/** @param {MovePreview} preview */
function isPlain({ changes, violations, warnings }) {
  return changes.length <= 1 && violations.length === 0 && warnings.length === 0;
}

/**
 * @param {Move} move
 * @returns {Promise<MovePreview>}
 */
function previewOf(move) {
  return call('POST', `${pathOf(move)}/preview`, bodyOf(move, true));
}

/**
 * @param {Move} move
 * @param {string} [overrideReason]
 */
async function write(move, overrideReason) {
  // Nothing gives way unless the person was shown that something would.
  const body = { ...bodyOf(move, (move.preview?.changes.length ?? 0) > 1), overrideReason };
  const isWritten = await send(
    () => call('POST', pathOf(move), body),
    (refusal) => {
      if (!refuseInDialog(refusal)) update({ moving: { ...move, preview: undefined, refusal } });
      return true;
    },
  );
  if (isWritten) update({ moving: null });
}

/** @param {Move} move */
function pathOf({ id, swapWith }) {
  return casePath(id, swapWith ? 'swap' : 'move');
}

/**
 * @param {Move} move
 * @param {boolean} insert
 */
function bodyOf({ place: { start, theatre, surgeon }, swapWith }, insert) {
  return swapWith ? { with: swapWith } : { start, theatre, surgeon, insert };
}
