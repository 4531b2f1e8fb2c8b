// @ts-check
// Times on the hospital's clock, wherever the browser is. A moment is whole minutes since 1970.

const DAYS = ['Sun', 'Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat'];
const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];

/** @type {Map<number, string>} */
const known = new Map();
let zone = 'UTC';
let format = formatFor(zone);

/** @param {string} timeZone */
export function setZone(timeZone) {
  if (timeZone !== zone) {
    [zone, format] = [timeZone, formatFor(timeZone)];
    known.clear();
  }
}

/** @param {string | number} time An ISO time with an offset, or a moment. */
export function moment(time) {
  return typeof time === 'number' ? time : Math.floor(Date.parse(time) / 60_000);
}

/** @param {number} time */
export function iso(time) {
  return new Date(time * 60_000).toISOString();
}

/**
 * "2027-03-01T10:15"
 * @param {string | number} time
 */
export function local(time) {
  const at = moment(time);
  let text = known.get(at);
  if (text === undefined) {
    const part = Object.fromEntries(format.formatToParts(at * 60_000).map(({ type, value }) => [type, value]));
    text = `${part.year}-${part.month}-${part.day}T${part.hour}:${part.minute}`;
    if (known.size > 10_000) known.clear();
    known.set(at, text);
  }
  return text;
}

/**
 * "10:15"
 * @param {string | number} time
 */
export function clock(time) {
  return local(time).slice(-5);
}

/**
 * "Mon 1 Mar"
 * @param {string | number} time
 */
export function date(time) {
  const day = new Date(`${local(time)}Z`);
  return `${DAYS[day.getUTCDay()]} ${day.getUTCDate()} ${MONTHS[day.getUTCMonth()]}`;
}

/**
 * "10:15" on the date of `now`, "Tue 10:15" within a few days, and "Tue 9 Mar 10:15" beyond.
 * @param {string | number} time
 * @param {string | number} now
 */
export function when(time, now) {
  const isNear = Math.abs(moment(time) - moment(now)) < 3 * 24 * 60;
  return isNear && date(time) === date(now) ? clock(time) : `${isNear ? date(time).slice(0, 3) : date(time)} ${clock(time)}`;
}

/**
 * "45 min", "2 h" or "2 h 05"
 * @param {number} minutes
 */
export function length(minutes) {
  const [hours, rest] = [Math.floor(minutes / 60), minutes % 60];
  return hours === 0 ? `${rest} min` : rest === 0 ? `${hours} h` : `${hours} h ${`${rest}`.padStart(2, '0')}`;
}

/**
 * "45 min left" or "10 min overdue"
 * @param {string} deadline
 * @param {string | number} now
 */
export function countdown(deadline, now) {
  const left = moment(deadline) - moment(now);
  return `${length(Math.abs(left))} ${left < 0 ? 'overdue' : 'left'}`;
}

/** @param {string} timeZone */
function formatFor(timeZone) {
  const two = '2-digit';
  return new Intl.DateTimeFormat('en-GB', {
    timeZone,
    year: 'numeric',
    month: two,
    day: two,
    hour: two,
    minute: two,
    hourCycle: 'h23',
  });
}
