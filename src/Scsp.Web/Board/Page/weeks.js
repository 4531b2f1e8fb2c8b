// @ts-check
// The week page: the latest plan of the weeks ahead, from which a booking clerk offers dates.
/** @import { Status, Weeks } from './types.js' */
import { call, casePath, messageOf } from './api.js';
import { button, byId, closest, h, patch } from './dom.js';
import { banner } from './freshness.js';
import { learnNames } from './names.js';
import { setZone, when } from './time.js';
import { grid } from './week-grid.js';
import { addDays, dayOf, listOf, mondayOf, nameOfDay, stageOf } from './week-model.js';
import { found, overview, sessionList } from './week-patients.js';

const REFRESH_MS = 30_000;
const WHILE_PLANNING_MS = 1_000;

const search = /** @type {HTMLInputElement} */ (byId('search'));
const page = {
  /** @type {{ status: Status, weeks: Weeks } | null} */ read: null,
  /** @type {string | null} */ outage: null,
  /** @type {string | null} */ monday: null,
  /** @type {string | null} */ session: null,
  isBusy: false,
  timer: 0,
};

/** @type {Record<string, (target: HTMLElement) => unknown>} */
const ACTIONS = {
  earlier: () => turn(-7),
  later: () => turn(7),
  open: (target) => choose(target.dataset.session ?? null),
  close: () => choose(null),
  plan: () => send('weeks/plan'),
  offer: (target) => send('weeks/offers', { session: target.dataset.session, cases: [caseOf(target)] }),
  'offer-all': () => send('weeks/offers', { session: page.session, cases: casesToOffer() }),
  confirm: (target) => send(casePath(caseOf(target), 'confirm')),
  decline: (target) => send(casePath(caseOf(target), 'decline')),
};

document.addEventListener('click', (event) => {
  const target = closest(event, '[data-action]');
  if (target && !page.isBusy) ACTIONS[target.dataset.action ?? '']?.(target);
});
document.addEventListener('toggle', () => draw(), true);
search.addEventListener('input', () => draw());
await refresh();

async function refresh() {
  try {
    /** @type {[Status, Weeks]} */
    const [status, weeks] = await Promise.all([call('GET', 'status'), call('GET', 'weeks')]);
    setZone(status.timeZone);
    page.read = { status, weeks };
    page.outage = null;
    page.monday ??= firstWeek(weeks);
  } catch (failure) {
    page.outage = messageOf(failure);
  }
  draw();
  const isWaiting = page.read !== null && (page.read.weeks.isPlanning || page.read.weeks.plan === null);
  window.clearTimeout(page.timer);
  page.timer = window.setTimeout(refresh, isWaiting ? WHILE_PLANNING_MS : REFRESH_MS);
}

/**
 * @param {string} path
 * @param {object} [body]
 */
async function send(path, body) {
  page.isBusy = true;
  document.body.classList.add('busy');
  /** @type {{ text: string, isFailure?: boolean }} */
  const receipt = await call('POST', path, body).catch((failure) => ({ text: messageOf(failure), isFailure: true }));
  await refresh();
  patch(byId('receipt'), h('span', { class: receipt.isFailure && 'warning' }, receipt.text.replace(/\.?$/, '.')));
  document.body.classList.remove('busy');
  page.isBusy = false;
}

/**
 * The first week in which there is a date to offer.
 * @param {Weeks} weeks
 */
function firstWeek({ plan }) {
  const start = plan?.patients.find((patient) => patient.verdict === 'offered')?.start;
  return plan && mondayOf(start ? dayOf(start) : plan.from);
}

/** @param {number} days */
function turn(days) {
  page.monday &&= addDays(page.monday, days);
  choose(null);
}

/** @param {string | null} session */
function choose(session) {
  page.session = session;
  search.value = '';
  patch(byId('receipt'));
  draw();
}

function chosenSession() {
  return page.read?.weeks.plan?.sessions.find((session) => session.id === page.session);
}

/** Only those that the clerk can see, so that a newer plan cannot slip others in. */
function casesToOffer() {
  const [weeks, session] = [page.read?.weeks, chosenSession()];
  if (!weeks || !session) return [];
  return listOf(weeks, session)
    .filter((patient) => stageOf(weeks, patient) === 'to-offer')
    .map((patient) => patient.id);
}

/** @param {HTMLElement} target */
function caseOf(target) {
  return target.closest('li')?.dataset.case ?? '';
}

function draw() {
  patch(byId('banners'), banners());
  patch(byId('heading'), page.read && controls(page.read), h('a', { href: '/' }, 'Back to the board'));
  if (!page.read) return;

  const { status, weeks } = page.read;
  const mayAct = status.user.isCoordinator && status.mode !== 'advise';
  const nothing = h('p', { class: 'empty' }, weeks.isPlanning ? 'The first plan is being made.' : 'No plan has been made yet.');
  patch(byId('week'), page.monday ? grid(weeks, page.monday, page.session) : nothing);
  patch(byId('patients'), weeks.plan && patients(weeks, mayAct));
  if (status.user.isCoordinator) nameThoseInSight();
}

/**
 * @param {Weeks} weeks
 * @param {boolean} mayAct
 */
function patients(weeks, mayAct) {
  const session = chosenSession();
  if (search.value.trim()) return found(weeks, search.value.trim(), mayAct);
  return session ? sessionList(weeks, session, mayAct) : overview(weeks, mayAct);
}

/** Each look is audited, so a list that is folded away is not named. Without names, the numbers serve. */
async function nameThoseInSight() {
  const rows = [...byId('patients').querySelectorAll('li')].filter((row) => !row.closest('details:not([open])'));
  const ids = rows.flatMap((row) => row.dataset.case ?? []);
  if (await learnNames(ids, '').catch(() => false)) draw();
}

function banners() {
  const { status, weeks } = page.read ?? {};
  return [
    page.outage && banner('alarm', 'emergency', 'The plan cannot be shown as it now stands.', page.outage),
    status?.isStale && banner('alarm', 'emergency', 'The EHR has not been read lately.', 'Dates may have changed.'),
    weeks?.failure && banner('caution', 'emergency', 'The last plan could not be made.', weeks.failure),
    status?.mode === 'advise' && banner('caution', 'pause', 'The mode is Advise.', 'Make these bookings in the EHR.'),
  ];
}

/** @param {{ status: Status, weeks: Weeks }} read */
function controls({ status, weeks }) {
  const { plan, madeAt, isPlanning } = weeks;
  const monday = page.monday;
  return [
    plan &&
      monday &&
      h(
        'nav',
        { class: 'turning', 'aria-label': 'Week' },
        button('earlier', { disabled: monday <= plan.from }, 'Earlier'),
        h('strong', {}, `Week of ${nameOfDay(monday)}`),
        button('later', { disabled: addDays(monday, 7) > plan.to }, 'Later'),
      ),
    h(
      'p',
      { class: 'actions' },
      h('span', { class: 'hint' }, madeAt && `Planned at ${when(madeAt, status.now)}`),
      status.user.isCoordinator && button('plan', { disabled: isPlanning }, isPlanning ? 'Planning…' : 'Plan again'),
    ),
  ];
}
