// @ts-check
/** @import { Status } from './types.js' */
import { ApiError, call, messageOf } from './api.js';
import { setZone } from './time.js';

const EVERY_MS = 1000;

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
 * Keeps a page current: asks for the status every second, and for the data whenever its edition has changed.
 * @template T
 * @param {string} path
 * @param {(reading: Reading<T>, isNewEdition: boolean) => void} show
 * @returns {() => Promise<void>} Asks again at once.
 */
export function follow(path, show) {
  /** @type {Reading<T>} */
  let reading = { status: null, data: null, outage: null };
  let lastHeard = -Infinity;
  let queue = Promise.resolve();

  async function read() {
    const before = reading;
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

  const refresh = () => (queue = queue.then(read).catch(reportError));
  const repeat = () => refresh().then(() => void setTimeout(repeat, EVERY_MS));
  repeat();
  return refresh;
}
