// @ts-check

const SVG = 'http://www.w3.org/2000/svg';

/** Strokes on a 16 by 16 grid. */
const PATHS = {
  emergency: 'M8 2 1.5 13.5h13zM8 6.5v3M8 11.5v.1',
  'under-way': 'M4.5 3v10l8-5z',
  starting: 'M4.5 3v10l8-5z',
  done: 'M3 8.5l3.5 3.5 6.5-8',
  offered: 'M3 2.5h3l1 3.5-1.7 1.2a8 8 0 0 0 3.5 3.5L10 9l3.5 1v3C8 14 2 8 3 2.5z',
  'not-charted': 'M5 5.5a3 3 0 1 1 4.5 2.6C8.5 8.7 8 9.2 8 10.5M8 13.5v.1',
  'left-alone': 'M3.5 7.5h9v6h-9zM5.5 7.5V5a2.5 2.5 0 0 1 5 0v2.5',
  cross: 'M4 4l8 8M12 4l-8 8',
  pinned: 'M5 2.5h6M6 2.5V7L4 10h8l-2-3V2.5M8 10v4',
  proposed: 'M2.5 8h11M9.5 4l4 4-4 4',
  late: 'M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2M8 5v3.3l2 1.4',
  pause: 'M5.5 3v10M10.5 3v10',
  said: 'M2 3h12v8H7l-3 3v-3H2z',
  sound: 'M2 6v4h3l4 3V3L5 6zM11.5 5.5a3.5 3.5 0 0 1 0 5',
  note: 'M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2M8 7.5V11M8 5v.1',
};

/** @typedef {keyof typeof PATHS} Icon */

/**
 * An icon, hidden from screen readers: words nearby always say the same.
 * @param {Icon} name
 */
export function icon(name) {
  const [svg, path] = [document.createElementNS(SVG, 'svg'), document.createElementNS(SVG, 'path')];
  svg.setAttribute('viewBox', '0 0 16 16');
  svg.setAttribute('aria-hidden', 'true');
  svg.setAttribute('class', `icon icon-${name}`);
  path.setAttribute('d', PATHS[name]);
  svg.append(path);
  return svg;
}
