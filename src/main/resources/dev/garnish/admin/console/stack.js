// One route's layers, drawn around its handler, with their switches and options.
import * as api from './api.js';
import { byId, draw, element, empty, shortName, show } from './dom.js';
import { countdown, serverNow } from './activity.js';

const ATTACH_FOR = '10m';
const PLACED = { method: 'on the method', class: 'on the class', rule: 'attached by a rule', override: 'attached' };

const isFor = (override, row) =>
  row.target.route ? override.route === row.target.route : override.method === row.handler.replace(/[#$]/g, '.');

/** Switching back removes the override, and switching keeps its other options and its expiry. */
async function flip(row, layer, own) {
  const wanted = !layer.enabled;
  const { enabled, ...options } = own?.options ?? {};
  const pairs = Object.entries(options).map(([name, value]) => `${name}=${show(value)}`);
  if (own && (pairs.length === 0 || layer.placedBy === 'override')) {
    await api.removeOverride(own);
    const after = (await api.report()).methods.find(({ method }) => method === row.handler);
    if ((after?.decorators.find(({ name }) => name === layer.name)?.enabled ?? false) === wanted) {
      return;
    }
  }
  const ttl = own?.expiresAt && `${Math.max(1, Math.round((Date.parse(own.expiresAt) - serverNow()) / 1000))}s`;
  await api.setOverride(layer.name, { ...row.target, enabled: wanted, options: pairs.join(','), ttl: ttl || undefined });
}

function control(row, layer, own, act) {
  if (layer.kind === 'protection') {
    return element('span', { class: 'lock', title: 'Only configuration can change a protection' }, layer.enabled ? 'Locked' : 'Off, locked');
  }
  return element('button', {
    type: 'button',
    role: 'switch',
    class: 'switch',
    'data-key': `switch ${layer.name}`,
    'aria-label': layer.name,
    'aria-checked': String(layer.enabled),
    disabled: !api.writable,
    click: () => act(`${layer.name} is ${layer.enabled ? 'off' : 'on'} for ${row.title}`, () => flip(row, layer, own)),
  });
}

const option = ([name, { value, scope, source }]) =>
  element(
    'li',
    { class: scope === 'default' && 'unset' },
    element('span', { class: 'muted' }, name),
    element('code', {}, show(value) || '–'),
    element('span', { class: `scope ${scope}` }, scope),
    source && element('span', { class: 'source muted' }, source),
  );

function wrap(row, index, overrides, act) {
  const layer = row.decorators[index];
  if (!layer) {
    return element('div', { class: 'handler', title: row.handler }, `${shortName(row.handler)}()`);
  }
  const own = overrides.find((override) => override.decorator === layer.name && isFor(override, row));
  const options = Object.entries(layer.options);
  const unset = options.filter(([, { scope }]) => scope === 'default');
  return element(
    'div',
    { class: `layer ${layer.kind}${layer.enabled ? '' : ' off'}`, role: 'group', 'aria-label': layer.name },
    element(
      'div',
      { class: 'bar heading' },
      element(
        'div',
        { class: 'bar spacer' },
        element('h3', {}, layer.name),
        element('span', { class: 'muted' }, `${layer.kind}, ${PLACED[layer.placedBy]}`),
        element('span', { class: 'state muted', 'data-layer': index }),
      ),
      own?.expiresAt && countdown(own.expiresAt),
      control(row, layer, own, act),
    ),
    element('ul', { class: 'options' }, options.filter((entry) => !unset.includes(entry)).map(option)),
    unset.length > 0 &&
      element('details', {}, element('summary', {}, `${unset.length} at default`), element('ul', { class: 'options' }, unset.map(option))),
    wrap(row, index + 1, overrides, act),
  );
}

function attachForm(row, catalogue, act) {
  if (row.notAttachable) {
    return empty(`Nothing can be attached here: ${row.notAttachable}.`, 'p');
  }
  const free = catalogue.filter(
    ({ name, kind, required }) =>
      kind === 'observer' && required.length === 0 && !row.decorators.some((layer) => layer.name === name),
  );
  const attach = ({ name }) =>
    element(
      'button',
      {
        type: 'button',
        'data-key': `attach ${name}`,
        'aria-label': `Attach ${name} for 10 minutes`,
        click: () => act(`${name} is attached to ${row.title}`, () => api.setOverride(name, { ...row.target, enabled: true, ttl: ATTACH_FOR })),
      },
      `+ ${name}`,
    );
  return api.writable && free.length > 0 &&
    element('div', { class: 'bar attach' }, element('span', { class: 'muted' }, 'Attach for 10 minutes'), free.map(attach));
}

const describeState = ({ visible, ...state }) =>
  [visible === false && 'hidden by the logger’s level', ...Object.entries(state).map((pair) => pair.join(' '))]
    .filter(Boolean)
    .map((text) => `· ${text}`)
    .join(' ');

export function drawStack(row, { overrides, decorators }, act) {
  const panel = byId('detail');
  draw(panel, [row, overrides, decorators.map(({ name }) => name)], () =>
    row
      ? [
          element('div', { class: 'bar' }, element('span', { class: 'verb' }, row.verb), element('h2', { class: 'path' }, row.title)),
          wrap(row, 0, overrides, act),
          attachForm(row, decorators, act),
        ]
      : empty('Select a route to see the layers around its handler.', 'p'),
  );
  for (const node of panel.querySelectorAll('.state')) {
    node.textContent = describeState(row.decorators[node.dataset.layer].state);
  }
}
