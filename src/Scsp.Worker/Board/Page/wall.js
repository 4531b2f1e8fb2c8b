// @ts-check
/** @import { Reading } from './feed.js' */
/** @import { Wall } from './types.js' */
import { byId, h, patch } from './dom.js';
import { follow } from './feed.js';
import { banner, liveClock, warnIfStale } from './freshness.js';
import { legend } from './legend.js';
import { countdown } from './time.js';
import { Timeline } from './timeline.js';
import { tally } from './words.js';

const timeline = new Timeline(byId('timeline'));
patch(byId('legend'), legend());

follow('wall', (/** @type {Reading<Wall>} */ reading) => {
  const { status, data: wall } = reading;
  const unbooked = (wall?.cases ?? []).flatMap((each) => (each.progress === 'unbooked' && each.deadline && status ? [countdown(each.deadline, status.now)] : []));
  patch(byId('heading'), liveClock(reading), wall && h('p', { class: 'tally' }, tally(wall.cases)));
  patch(byId('banners'), warnIfStale(reading), unbooked.length > 0 && banner('caution', 'emergency', 'Emergencies not yet booked:', unbooked.join(', ')));
  if (status && wall) {
    timeline.draw(wall.day, wall.cases.flatMap(({ place, ...rest }) => (place ? [{ ...rest, place }] : [])), 'theatre', status.now);
    timeline.showNow();
  }
});
