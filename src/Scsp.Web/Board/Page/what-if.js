// @ts-check
/** @import { Board } from './types.js' */
import { choose, enter, form, openDialog } from './dialog.js';
import { h } from './dom.js';

/** @param {Record<string, string>} names By id. */
const choices = (names) => Object.entries(names).map(([id, name]) => ({ id, name }));

/** @param {Board} board */
export function askWhatIf({ day, specialties }) {
  openDialog(
    'What if…',
    h('p', { class: 'aside' }, 'The answer is shown on the timeline. Nothing is written.'),
    form(
      'imagine-closure',
      'A theatre closes now',
      'Show the closure',
      choose('Theatre', 'theatre', day.theatres),
      choose('For', 'minutes', choices({ 60: '1 hour', 120: '2 hours', 240: '4 hours', '': 'Until further notice' }), ''),
    ),
    specialties.length > 0 &&
      form(
        'imagine-emergency',
        'An emergency arrives now',
        'Show the emergency',
        choose('Specialty', 'specialty', specialties),
        day.sites.length > 1 && choose('Site', 'site', day.sites),
        enter('Minutes', { name: 'minutes', type: 'number', min: 1, max: 1440, value: 90 }),
        choose('To start within', 'withinMinutes', choices({ 60: '1 hour', 240: '4 hours', 1440: '24 hours' })),
      ),
  );
}
