// @ts-check
// The coordinator's page. Anything that changes the state draws the page again.
/** @import { Reading } from './feed.js' */
/** @import { Board } from './types.js' */
import { enableActions } from './actions.js';
import { demoControls } from './demo.js';
import { button, byId, h, patch } from './dom.js';
import { follow } from './feed.js';
import { banners, heading, toolbar } from './heading.js';
import { loadHistory } from './history.js';
import { icon } from './icons.js';
import { legend } from './legend.js';
import { enableMoving, movePrompt } from './moving.js';
import { barsOf } from './overlay.js';
import { panel } from './panel.js';
import { state, update } from './state.js';
import { Timeline } from './timeline.js';

const SETTLING_MS = 800;

const timeline = new Timeline(byId('timeline'));
const perform = enableActions(timeline, follow('board', receive));
enableMoving(byId('timeline'), timeline, () => perform('confirm-move'));
patch(byId('legend'), legend('board'));
document.addEventListener('statechange', draw);

/**
 * @param {Reading<Board>} reading
 * @param {boolean} isNewEdition
 */
function receive(reading, isNewEdition) {
  const [before, after] = [state.reading, reading].map(({ data }) => data?.options.map((option) => option.id).join() ?? '');
  if (before === after) {
    update({ reading });
  } else {
    // New options are shown even if the last were hidden.
    update({ reading, previewed: null, isSettling: before !== '' });
    setTimeout(() => update({ isSettling: false }), SETTLING_MS);
  }

  // If this fails, so does the feed, which says so.
  if (isNewEdition) loadHistory('newest').catch(() => undefined);
}

function draw() {
  const { reading, toast } = state;
  const { status, data: board } = reading;
  const focused = document.activeElement;
  patch(byId('heading'), heading(reading));
  patch(byId('banners'), banners(reading));
  patch(
    byId('toast'),
    toast &&
      h(
        'div',
        { class: toast.isFailure ? 'notice failure' : 'notice' },
        h('p', {}, icon(toast.isFailure ? 'cross' : 'done'), toast.text),
        toast.isFailure && button('dismiss', {}, 'Close'),
      ),
  );
  if (!status || !board) return;
  byId('demo').hidden = !status.demo;
  patch(byId('demo'), demoControls(status));
  patch(byId('toolbar'), toolbar(board));
  patch(byId('moving'), movePrompt(board));
  patch(byId('panel'), panel(board, status));
  timeline.draw(board.day, barsOf(board, status), state.grouping, status.now);

  // A case that has moved to another lane is a new element, and takes the focus with it.
  if (focused instanceof HTMLElement && focused !== document.activeElement && focused.matches('.surgery')) {
    const successor = byId('timeline').querySelector(`.surgery[data-id="${CSS.escape(focused.dataset.id ?? '')}"]`);
    if (successor instanceof HTMLElement) successor.focus({ preventScroll: true });
  }
}
