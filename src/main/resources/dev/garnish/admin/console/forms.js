// The controls that take input: an option's field, the form for a limit, and the question before a switch.
import { byId, element, show } from './dom.js';
import { attach } from './changes.js';

const TTLS = { '10m': '10 minutes', '1m': '1 minute', '1h': '1 hour', '1d': '1 day' };
const EXAMPLES = { timeout: '2s', 'rate-limit': '10/1s', bulkhead: '8' };

const choice = (attributes, entries) =>
  element('select', attributes, entries.map(([value, label]) => element('option', { value }, label)));

/** A form that shows the server's reason beside its controls. */
function form(kind, act, submit, ...controls) {
  const reason = element('span', { class: 'reason', role: 'alert' });
  const send = (event) => {
    event.preventDefault();
    reason.textContent = '';
    act(...submit(), (message) => (reason.textContent = message));
  };
  return element('form', { class: `bar ${kind}`, submit: send }, ...controls, reason);
}

export function optionField(layer, name, value, act, change) {
  const field = element('input', {
    value: show(value),
    'data-key': `option ${layer.name} ${name}`,
    'aria-label': `${layer.name} ${name}`,
    autocomplete: 'off',
    input: () => (save.hidden = false),
  });
  const save = element('button', { hidden: true }, 'Set');
  return form('edit', act, () => [`${layer.name} has a new ${name}`, () => change(field.value)], field, save);
}

export function limitForm(row, limits, act) {
  const chosen = () => limits.find(({ name }) => name === kind.value);
  const value = element('input', { 'data-key': 'limit value', 'aria-label': 'The limit’s value', autocomplete: 'off' });
  const fit = () => {
    value.hidden = chosen().required.length === 0;
    value.placeholder = EXAMPLES[kind.value] ?? chosen().required[0] ?? '';
  };
  const kind = choice({ 'data-key': 'limit', 'aria-label': 'Limit', change: fit }, limits.map(({ name }) => [name, name]));
  const ttl = choice({ 'data-key': 'limit ttl', 'aria-label': 'For how long' }, Object.entries(TTLS));
  fit();
  const submit = () => [
    `${kind.value} is attached to ${row.title}`,
    () => attach(row, kind.value, ttl.value, value.hidden ? {} : { [chosen().required[0]]: value.value }),
  ];
  const label = (text) => element('span', { class: 'muted' }, text);
  return form('attach', act, submit, label('Limit with'), kind, value, label('for'), ttl, element('button', { 'data-key': 'attach limit' }, 'Attach'));
}

/** Calls back with the ttl, which is empty for none, unless the operator thinks better of it. */
export function askToSwitchOff(row, layer, confirmed) {
  const dialog = byId('question');
  const ttl = choice({ id: 'question-ttl' }, [...Object.entries(TTLS), ['', 'as long as the override stays']]);
  const confirm = () => {
    dialog.close();
    confirmed(ttl.value);
  };
  dialog.replaceChildren(
    element('h2', { id: 'question-title' }, `Switch ${layer.name} off for ${row.title}?`),
    element('p', {}, 'This changes what callers get, on every instance that shares this one’s store.'),
    element('div', { class: 'bar' }, element('label', { for: 'question-ttl' }, 'Keep it off for'), ttl),
    element(
      'div',
      { class: 'bar answers' },
      element('button', { type: 'button', click: () => dialog.close() }, 'Cancel'),
      element('button', { type: 'button', class: 'primary', autofocus: true, click: confirm }, 'Switch off'),
    ),
  );
  dialog.showModal();
}
