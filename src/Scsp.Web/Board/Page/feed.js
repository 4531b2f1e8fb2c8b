// @ts-check
/** @import { Status } from './types.js' */
import { ApiError, call, messageOf } from './api.js';
import { listen } from './push.js';
import { setZone } from './time.js';

const EVERY_MS = 1000;

/** While changes are pushed, asking only keeps the clock right and notices a service that has gone quiet. */
const WHILE_PUSHED_MS = 4000;

/** One lost request is not worth an alarm. */
const PATIENCE_MS = 5000;

/**
 * @template T
 * @typedef {object} Reading
 * @property {Status | null} status
 * @property {T | null} data
 * @property {string | null} outage Why the service has not been heard from, if it has not.
 */

/**
 * Keeps a page current: asks for the status when the service says so, or else every second, and for the data whenever its
 * edition has changed.
 * @template T
 * @param {string} path
 * @param {(reading: Reading<T>, isNewEdition: boolean) => void} show
 * @returns {() => Promise<void>} Asks again at once.
 */
export function follow(path, show) {
  /** @type {Reading<T>} */
  let reading = { status: null, data: null, outage: null };
  let lastHeard = -Infinity;
  let lastAsked = -Infinity;
  let queue = Promise.resolve();
  let isQueued = false;
  let isPushed = false;

  async function read() {
    const before = reading;
    isQueued = false;
    lastAsked = performance.now();
    try {
      /** @type {Status} */
      const status = await call('GET', 'status');
      const isNew = status.edition !== null && status.edition !== before.status?.edition;
      reading = { status, data: isNew ? await call('GET', path) : before.data, outage: null };
      lastHeard = performance.now();
      setZone(status.timeZone);
    } catch (failure) {
      const isRefusal = failure instanceof ApiError && [401, 403].includes(failure.status);
      if (isRefusal || performance.now() - lastHeard > PATIENCE_MS) reading = { ...before, outage: messageOf(failure) };
    }
    const isNewEdition = reading.data !== before.data;
    if (isNewEdition || JSON.stringify([reading.status, reading.outage]) !== JSON.stringify([before.status, before.outage])) {
      show(reading, isNewEdition);
    }
  }

  // A read that has not begun will see whatever this call is about.
  function refresh() {
    if (!isQueued) queue = queue.then(read).catch(reportError);
    isQueued = true;
    return queue;
  }

  async function repeat() {
    if (!isPushed || lastHeard < lastAsked || performance.now() - lastAsked >= WHILE_PUSHED_MS) await refresh();
    setTimeout(repeat, EVERY_MS);
  }

  repeat();
  listen((isConnected) => {
    isPushed = isConnected;
    refresh();
  });
  return refresh;
}
