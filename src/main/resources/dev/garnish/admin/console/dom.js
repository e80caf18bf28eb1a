// Builds the page. Strings only ever become text nodes, so data can never become markup.

export function element(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') {
      node.addEventListener(name, value);
    } else if (value !== false && value != null) {
      node.setAttribute(name, value === true ? '' : value);
    }
  }
  node.append(...children.flat().filter(Boolean));
  return node;
}

export const byId = (id) => document.getElementById(id);

const drawn = new WeakMap();

/** Redraws a container only if its data changed, and keeps the focus on the same control. */
export function draw(container, data, build) {
  const signature = JSON.stringify(data, (key, value) => (key === 'state' ? undefined : value));
  if (drawn.get(container) === signature) {
    return;
  }
  drawn.set(container, signature);
  const hadFocus = container.contains(document.activeElement);
  const focused = document.activeElement;
  const key = focused?.dataset.key;
  const open = [...container.querySelectorAll('details[open]')].map((node) => node.dataset.name);
  container.replaceChildren(...[build()].flat().filter(Boolean));
  container.querySelectorAll('details').forEach((node) => (node.open = open.includes(node.dataset.name)));
  if (hadFocus) {
    const same = [...container.querySelectorAll('[data-key]')].find((n) => n.dataset.key === key);
    (same ?? container).focus({ preventScroll: true });
    keepDraft(focused, same);
  }
}

/** What was being typed into a field, and the reason for which it was refused, outlive a redraw that leaves its value alone. */
function keepDraft(old, field) {
  if (field !== old && field instanceof HTMLInputElement && field.defaultValue === old.defaultValue && old.value !== old.defaultValue) {
    field.value = old.value;
    field.dispatchEvent(new Event('input'));
    field.form?.querySelector('.reason')?.replaceWith(old.form.querySelector('.reason'));
  }
}

export const empty = (text, tag = 'li') => element(tag, { class: 'empty' }, text);

export const shortName = (handler) => handler.replace(/^[\w.]*\./, '');

export const show = (value) => (Array.isArray(value) ? value.join(', ') : String(value));

export const figure = (value) => (value == null ? '–' : String(value < 100 ? Number(value.toPrecision(2)) : Math.round(value)));

export const plural = (count, one, many = `${one}s`) => `${count} ${count === 1 ? one : many}`;

let toastTimer;

export function toast(text, failed = false) {
  const node = byId('toast');
  node.textContent = text;
  node.className = failed ? 'failed' : '';
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => node.replaceChildren(), failed ? 10000 : 3000);
}
