// @ts-check
// The coordinator's page. Anything that changes the state draws the page again.
/** @import { Reading } from './feed.js' */
/** @import { Board, Status } from './types.js' */
import { enableActions } from './actions.js';
import { agenda } from './agenda.js';
import { alertTo } from './alerts.js';
import { demoControls } from './demo.js';
import { button, byId, h, patch } from './dom.js';
import { follow } from './feed.js';
import { chosenDay, drawFinder, enableFinding, loadOtherDay, searchResults } from './finding.js';
import { banners, heading, summary, toolbar } from './heading.js';
import { loadHistory } from './history.js';
import { icon } from './icons.js';
import { legend } from './legend.js';
import { movePrompt } from './move-prompt.js';
import { enableMoving } from './moving.js';
import { learnNames } from './names.js';
import { barsOf, withImaginedClosure } from './overlay.js';
import { panel } from './panel.js';
import { refreshWith } from './sending.js';
import { preview, state, update } from './state.js';
import { Timeline } from './timeline.js';
import { narrow } from './view.js';

const SETTLING_MS = 800;

/** As in phone.css. */
const phone = matchMedia('(width < 600px)');

const timeline = new Timeline(byId('timeline'));
const perform = enableActions(timeline);

/** @type {string | undefined} The plan that was last brought into view. */
let revealed;

refreshWith(follow('board', receive));
enableMoving(byId('timeline'), timeline, () => perform('confirm-move'));
enableFinding();
patch(byId('legend'), legend('board'));
document.addEventListener('statechange', draw);
phone.addEventListener('change', draw);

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

  if (isNewEdition) {
    // If this fails, so does the feed, which says so.
    loadHistory('newest').catch(() => undefined);
    loadOtherDay();
  }
}

function draw() {
  const { status, data: board } = state.reading;
  patch(byId('heading'), heading(state.reading));
  patch(byId('banners'), banners(state.reading));
  patch(byId('toast'), toast());
  if (!status || !board) return;
  alertTo(board, status);
  byId('demo').hidden = !status.demo;
  patch(byId('demo'), demoControls(status));
  patch(byId('toolbar'), toolbar());
  patch(byId('summary'), summary(board));
  patch(byId('moving'), movePrompt(board));
  patch(byId('panel'), panel(board, status, phone.matches));
  drawFinder(board);
  drawDay(board, status);
  if (status.user.isCoordinator) askForNames(board);
}

function toast() {
  const shown = state.toast;
  const last = state.reading.data?.lastAction;
  if (!shown) return null;
  return shown.isFailure
    ? h('div', { class: 'notice failure' }, h('p', {}, icon('cross'), shown.text), button('dismiss', {}, 'Close'))
    : h(
        'div',
        { class: 'notice' },
        h('p', {}, icon('done'), `${shown.text}.`),
        last?.text === shown.text && button('undo', { 'data-id': last.id }, 'Undo that'),
      );
}

/**
 * @param {Board} board
 * @param {Status} status
 */
function drawDay(board, status) {
  const chosen = chosenDay(board);
  if (typeof chosen === 'string') {
    patch(byId(phone.matches ? 'agenda' : 'timeline'), h('p', { class: 'empty' }, chosen));
    return;
  }

  const lists = narrow(chosen, state.view);
  patch(byId('agenda'), phone.matches && (searchResults(board, status) ?? agenda(lists, status)));
  if (phone.matches) return;
  const focused = document.activeElement;
  timeline.draw(withImaginedClosure(lists.day, board), barsOf(lists, board, status), state.grouping, status.now);

  // A case that has moved to another lane is a new element, and takes the focus with it.
  if (focused instanceof HTMLElement && focused !== document.activeElement && focused.matches('.surgery')) {
    const successor = byId('timeline').querySelector(`.surgery[data-id="${CSS.escape(focused.dataset.id ?? '')}"]`);
    if (successor instanceof HTMLElement) successor.focus({ preventScroll: true });
  }

  revealProposal(board);
}

/**
 * Scrolls to a proposal once, when it is new, and then leaves the scrolling to the person.
 * @param {Board} board
 */
function revealProposal(board) {
  const shown = preview(board);
  const subject = shown && `${shown.key} ${shown.plan.changes.filter((change) => !change.before).map((change) => change.case)}`;
  if (subject === revealed || state.moving) return;
  revealed = subject;
  const first = (/** @type {string} */ selector) => byId('timeline').querySelector(selector);
  timeline.reveal(first('.proposed.non-elective .surgery') ?? first('.proposed .surgery'));
  if (shown && state.previewed === null && state.tab === 'now') byId('panel').querySelector('.pages')?.scrollTo({ top: 0 });
}

/** @param {Board} board */
function askForNames(board) {
  const plans = [...board.options.map((option) => option.plan), board.advice, ...state.revisions.map((each) => each.plan)];
  const chosen = chosenDay(board);
  const ids = [
    ...[...board.cases, ...(typeof chosen === 'string' ? [] : chosen.cases)].map((each) => each.id),
    ...board.attention.flatMap((concern) => concern.case ?? []),
    ...plans.flatMap((plan) => plan?.changes.map((change) => change.case) ?? []),
  ];

  // Without names the board shows ids, and asks again in a while.
  learnNames(ids, state.otherDay ? state.view.date : '').then(
    (isNews) => isNews && update({}),
    () => undefined,
  );
}
