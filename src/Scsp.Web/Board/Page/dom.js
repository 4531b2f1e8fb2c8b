// @ts-check
// The only way in which anything reaches the page. Strings always become text, never markup.

/** @typedef {Node | string | false | null | undefined} Child */
/** @typedef {Record<string, string | number | boolean | null | undefined>} Attributes */

/**
 * Makes an element. An attribute that is false or missing is left out, as is such a child.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} [attributes]
 * @param {...(Child | Child[])} children
 */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false && value !== null && value !== undefined) set(element, name, value === true ? '' : `${value}`);
  }
  element.append(...nodes(children));
  return element;
}

/**
 * Makes an element's children like the given ones, keeping those that are already there. That keeps focus, a press that is
 * under way and an open disclosure through a live update. `data-key` says which child is which.
 * @param {Element} parent
 * @param {...(Child | Child[])} children
 */
export function patch(parent, ...children) {
  const spare = [...parent.childNodes];
  const wanted = nodes(children).map((child) => {
    const index = spare.findIndex((old) => old.nodeName === child.nodeName && keyOf(old) === keyOf(child));
    const [old] = index < 0 ? [] : spare.splice(index, 1);
    return old ? update(old, child) : child;
  });
  spare.forEach((old) => old.remove());
  wanted.forEach((child, index) => {
    if (parent.childNodes[index] !== child) parent.insertBefore(child, parent.childNodes[index] ?? null);
  });
}

/** @param {string} id */
export function byId(id) {
  const element = document.getElementById(id);
  if (!element) throw new Error(`The page has no #${id}.`);
  return element;
}

/**
 * The nearest element that matches, from an event's target upwards.
 * @param {Event} event
 * @param {string} selector
 */
export function closest(event, selector) {
  const found = event.target instanceof Element ? event.target.closest(selector) : null;
  return found instanceof HTMLElement ? found : null;
}

/**
 * A button that the page's one click handler knows by its action.
 * @param {string} action
 * @param {Attributes} attributes
 * @param {...Child} label
 */
export function button(action, attributes, ...label) {
  return h('button', { type: 'button', 'data-action': action, ...attributes }, ...label);
}

/** @param {(Child | Child[])[]} children */
function nodes(children) {
  return children.flat().flatMap((child) => (!child ? [] : typeof child === 'string' ? [new Text(child)] : [child]));
}

/** @param {Node} node */
function keyOf(node) {
  return node instanceof HTMLElement ? node.dataset.key : undefined;
}

/**
 * @param {ChildNode} old
 * @param {Node} fresh
 */
function update(old, fresh) {
  if (old.isEqualNode(fresh)) return old;
  if (old instanceof Element && fresh instanceof Element) {
    old
      .getAttributeNames()
      .filter((name) => name !== 'open' && !fresh.hasAttribute(name))
      .forEach((name) => old.removeAttribute(name));
    for (const { name, value } of fresh.attributes) {
      if (old.getAttribute(name) !== value) set(old, name, value);
    }
    patch(old, [...fresh.childNodes]);
  } else {
    old.nodeValue = fresh.nodeValue;
  }
  return old;
}

/**
 * The Content-Security-Policy forbids a style attribute, and allows the style object.
 * @param {Element} element
 * @param {string} name
 * @param {string} value
 */
function set(element, name, value) {
  if (name === 'style' && element instanceof HTMLElement) element.style.cssText = value;
  else element.setAttribute(name, value);
}
