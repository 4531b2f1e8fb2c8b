// @ts-check
/** @import { Reading } from './feed.js' */
/** @import { Wall } from './types.js' */
import { byId, h, patch } from './dom.js';
import { follow } from './feed.js';
import { banner, liveClock, warnIfStale } from './freshness.js';
import { legend } from './legend.js';
import { countdown } from './time.js';
import { Timeline } from './timeline.js';
import { count, tally } from './words.js';

const timeline = new Timeline(byId('timeline'));
patch(byId('legend'), legend('wall'));

follow('wall', (/** @type {Reading<Wall>} */ reading) => {
  const { status, data: wall } = reading;
  const unbooked = (wall?.cases ?? []).flatMap(({ progress, deadline }) =>
    progress === 'unbooked' && deadline && status ? [countdown(deadline, status.now)] : [],
  );
  const notBooked = `${count(unbooked.length, 'emergency is', 'emergencies are')} not booked yet:`;
  patch(byId('heading'), liveClock(reading), wall && h('p', { class: 'tally' }, tally(wall.cases)));
  patch(
    byId('banners'),
    warnIfStale(reading),
    unbooked.length > 0 && banner('caution', 'emergency', notBooked, unbooked.join(', ')),
  );
  if (status && wall) {
    timeline.draw(
      wall.day,
      wall.cases.flatMap(({ place, ...rest }) => (place ? [{ ...rest, place }] : [])),
      'theatre',
      status.now,
    );
    timeline.showNow();
  }
});
