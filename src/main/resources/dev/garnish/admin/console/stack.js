// One route's layers, drawn around its handler, with their switches and options.
import * as api from './api.js';
import { byId, draw, element, empty, shortName, show } from './dom.js';
import { countdown } from './activity.js';
import { attach, flip, ownOverride, retune, USUAL_TTL } from './changes.js';
import { askToSwitchOff, limitForm, optionField } from './forms.js';
import { lookButton } from './inside.js';

const PLACED = { method: 'on the method', class: 'on the class', rule: 'attached by a rule', override: 'attached' };

function control(row, layer, type, own, act) {
  if (layer.kind === 'protection') {
    return element('span', { class: 'lock', title: 'Only configuration can change a protection' }, layer.enabled ? 'Locked' : 'Off, locked');
  }
  const change = (ttl) => act(`${layer.name} is ${layer.enabled ? 'off' : 'on'} for ${row.title}`, () => flip(row, layer, own, ttl));
  const asks = layer.kind === 'behaviour' && layer.enabled && layer.placedBy !== 'override';
  return element('button', {
    type: 'button',
    role: 'switch',
    class: 'switch',
    'data-key': `switch ${layer.name}`,
    'aria-label': layer.name,
    'aria-checked': String(layer.enabled),
    disabled: !api.writable,
    click: () => (asks ? askToSwitchOff(row, layer, change) : change(type?.limit && !own?.expiresAt ? USUAL_TTL : undefined)),
  });
}

const optionItem = (name, { value, scope, source }, field) =>
  element(
    'li',
    { class: scope === 'default' && 'unset' },
    element('span', { class: 'muted' }, name),
    field || element('code', {}, show(value) || '–'),
    element('span', { class: `scope ${scope}` }, scope),
    source && element('span', { class: 'source muted' }, source.replace(/^override /, '')),
  );

function wrap(row, index, report, act) {
  const layer = row.decorators[index];
  if (!layer) {
    return element('div', { class: 'handler', title: row.handler }, `${shortName(row.handler)}()`);
  }
  const own = ownOverride(report.overrides, layer.name, row);
  const type = report.decorators.find(({ name }) => name === layer.name);
  const field = (name, value) =>
    api.writable && type?.tunable.includes(name) &&
    optionField(layer, name, value, act, (text) => retune(row, layer, own, name, text));
  const option = ([name, set]) => optionItem(name, set, field(name, set.value));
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
        element('span', { class: 'muted' }, `${type?.limit ? 'limit' : layer.kind}, ${PLACED[layer.placedBy]}`),
        element('span', { class: 'state muted', 'data-layer': index }),
      ),
      own?.expiresAt && countdown(own.expiresAt),
      control(row, layer, type, own, act),
    ),
    element('ul', { class: 'options' }, options.filter((entry) => !unset.includes(entry)).map(option)),
    unset.length > 0 &&
      element('details', { 'data-name': layer.name }, element('summary', {}, `${unset.length} at default`), element('ul', { class: 'options' }, unset.map(option))),
    wrap(row, index + 1, report, act),
  );
}

function attachForm(row, catalogue, act) {
  if (row.notAttachable) {
    return empty(`Nothing can be attached here: ${row.notAttachable}.`, 'p');
  }
  const free = catalogue.filter(({ name }) => api.writable && !row.decorators.some((layer) => layer.name === name));
  const observers = free.filter(({ kind, required }) => kind === 'observer' && required.length === 0);
  const limits = free.filter(({ limit, required }) => limit && required.length <= 1);
  const button = ({ name }) =>
    element(
      'button',
      {
        type: 'button',
        'data-key': `attach ${name}`,
        'aria-label': `Attach ${name} for 10 minutes`,
        click: () => act(`${name} is attached to ${row.title}`, () => attach(row, name)),
      },
      `+ ${name}`,
    );
  return element(
    'div',
    { class: 'actions' },
    observers.length > 0 &&
      element('div', { class: 'bar attach' }, element('span', { class: 'muted' }, 'Attach for 10 minutes'), observers.map(button)),
    limits.length > 0 && limitForm(row, limits, act),
  );
}

const describeState = ({ visible, ...state }) =>
  [visible === false && 'hidden by the logger’s level', ...Object.entries(state).map((pair) => pair.join(' ').replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`))]
    .filter(Boolean)
    .map((text) => `· ${text}`)
    .join(' ');

export function drawStack(row, report, act) {
  const { overrides, decorators } = report;
  const panel = byId('detail');
  draw(panel, [row, overrides, decorators.map(({ name }) => name)], () =>
    row
      ? [
          element('div', { class: 'bar' }, element('span', { class: 'verb' }, row.verb), element('h2', { class: 'path spacer' }, row.title), lookButton(row, report, act)),
          wrap(row, 0, report, act),
          attachForm(row, decorators, act),
        ]
      : empty('Select a route to see the layers around its handler.', 'p'),
  );
  for (const node of panel.querySelectorAll('.state')) {
    node.textContent = describeState(row.decorators[node.dataset.layer].state);
  }
}
