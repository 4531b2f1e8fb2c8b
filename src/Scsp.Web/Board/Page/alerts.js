// @ts-check
// Tells a person who is looking elsewhere that something is urgent: in the tab's title and, if they wish, by a sound.
/** @import { Board, Status } from './types.js' */
import { update } from './state.js';
import { moment } from './time.js';
import { isWaitingEmergency } from './words.js';

/** An emergency that must start this soon is urgent even if it has a booking. */
const SOON_MINUTES = 60;

const SETTING = 'scsp-sound';

/** @type {Set<string> | null} */
let announced = null;

/** @type {AudioContext | undefined} */
let audio;

export function isSoundOn() {
  return localStorage.getItem(SETTING) === 'on';
}

/** Turning it on plays it, which also gives the browser the click that it wants before any sound. */
export function toggleSound() {
  localStorage.setItem(SETTING, isSoundOn() ? 'off' : 'on');
  if (isSoundOn()) chime();
  update({});
}

/**
 * To be called after the title has been set for freshness. A page that is out of date says that and nothing else.
 * @param {Board} board
 * @param {Status} status
 */
export function alertTo({ attention, cases, options }, { now }) {
  const due = cases.filter((each) => isWaitingEmergency(each) && moment(each.deadline ?? now) - moment(now) <= SOON_MINUTES);
  const urgent = new Set([
    ...attention.filter((concern) => concern.isUrgent).map((concern) => concern.case ?? concern.kind),
    ...due.map((each) => each.id),
  ]);
  const all = new Set([...urgent, ...(options.length > 0 ? ['a decision'] : [])]);
  if (all.size > 0 && !document.body.classList.contains('stale')) {
    document.title = `${urgent.size > 0 ? `(${urgent.size}) Urgent` : 'To decide'}: ${document.title}`;
  }
  if (announced && [...all].some((key) => !announced?.has(key)) && isSoundOn()) chime();
  announced = all;
}

function chime() {
  audio ??= new AudioContext();
  audio.resume();
  for (const [index, frequency] of [660, 880].entries()) {
    const [tone, start] = [new OscillatorNode(audio, { frequency }), audio.currentTime + index * 0.2];
    tone.connect(new GainNode(audio, { gain: 0.15 })).connect(audio.destination);
    tone.start(start);
    tone.stop(start + 0.18);
  }
}
