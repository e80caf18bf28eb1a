// The controls that take input: an option's field, the form for a limit, and the question before a switch.
import { byId, element, show, toast } from './dom.js';
import { attach, attachReal, keptOptions, ownOverride } from './changes.js';
import { DRY_RUN, isDryRun } from './dry-runs.js';
import { reachOf } from './fleet.js';
import { TIMEOUT_REACH } from './limit-text.js';

const TTLS = { '10m': '10 minutes', '1m': '1 minute', '1h': '1 hour', '1d': '1 day' };
const EXAMPLES = { timeout: '2s', 'rate-limit': '10/1s', bulkhead: '8' };
const FORMS = {
  timeout: 'Give a duration, such as 2s or 250ms.',
  'rate-limit': 'Give calls and a period, such as 10/1s or 600/1m.',
  bulkhead: 'Give the most calls at once, such as 8.',
};
const PLACES = { method: 'on the method', class: 'on the class', rule: 'attached by a rule', override: 'attached' };

export const placeOf = (layer) => PLACES[layer.placedBy];

const choice = (attributes, entries) =>
  element('select', attributes, entries.map(([value, label]) => element('option', { value }, label)));

/** A form that shows the server's reason beside its controls. */
function form(kind, act, submit, ...controls) {
  const send = (event) => {
    event.preventDefault();
    const reason = event.target.querySelector('.reason');
    reason.textContent = '';
    act(...submit(event), (message) => (reason.isConnected ? (reason.textContent = message) : toast(message, true)));
  };
  return element('form', { class: `bar ${kind}`, submit: send }, ...controls, element('span', { class: 'reason', role: 'alert' }));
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
  const submit = () => {
    field.focus();
    return [`${layer.name} has a new ${name}`, () => change(field.value)];
  };
  return form('edit', act, submit, field, save);
}

/** One form serves a row for as long as that is selected, so a redraw loses nothing that was typed. */
export function limitForm(limits, act) {
  let row;
  let known;
  const chosen = () => limits.find(({ name }) => name === kind.value);
  const required = () => chosen().required[0];
  const present = () => row.decorators.find(({ name }) => name === kind.value);
  const value = element('input', { 'data-key': 'limit value', 'aria-label': 'The limit’s value', 'aria-describedby': 'limit-hint', autocomplete: 'off' });
  const hint = element('p', { id: 'limit-hint', class: 'muted hint' });
  // Until the operator ticks or clears it, the box shows what the layer has.
  let ticked = null;
  const isShared = () => String(present()?.options.shared?.value) === 'true';
  const tick = () => {
    ticked = shared.checked;
    fit();
  };
  const shared = element('input', { type: 'checkbox', 'data-key': 'limit shared', change: tick });
  const sharing = element('label', { class: 'bar muted' }, shared, 'shared by all instances');
  const takeBulkhead = () => {
    kind.value = 'bulkhead';
    value.value = '';
    changeKind();
    value.focus();
  };
  const instead = element('button', { type: 'button', 'data-key': 'limit bulkhead', click: takeBulkhead }, 'Use a bulkhead');
  const caveat = element('p', { id: 'limit-caveat', class: 'muted hint' }, TIMEOUT_REACH, ' ', limits.some(({ name }) => name === 'bulkhead') && instead);
  const fit = () => {
    sharing.hidden = !chosen().tunable.includes('shared') || known.report.store?.type !== 'redis';
    shared.checked = ticked ?? isShared();
    caveat.hidden = kind.value !== 'timeout';
    value.hidden = !required();
    dryRun.hidden = !chosen().tunable.includes(DRY_RUN);
    dryRun.disabled = Boolean(present()?.enabled && !isDryRun(present()));
    value.placeholder = EXAMPLES[kind.value] ?? required() ?? '';
    const reach = reachOf(known.roster, known.report.store, !sharing.hidden && shared.checked);
    hint.textContent = [present() ? alreadyThere(present(), required()) : FORMS[kind.value], reach].filter(Boolean).join(' ');
  };
  const showReason = (message) => (node.querySelector('.reason').textContent = message);
  const changeKind = () => {
    showReason('');
    ticked = null;
    fit();
  };
  const kind = choice({ 'data-key': 'limit', 'aria-label': 'Limit', change: changeKind }, limits.map(({ name }) => [name, name]));
  const ttl = choice({ 'data-key': 'limit ttl', 'aria-label': 'For how long' }, Object.entries(TTLS));
  const send = (dry) => {
    if (required() && !value.value.trim()) {
      throw new Error(`${kind.value} needs a ${required()}. ${FORMS[kind.value] ?? ''}`);
    }
    const options = {
      ...keptOptions(ownOverride(known.report.overrides, kind.value, row)),
      ...(required() && { [required()]: value.value }),
      ...(!sharing.hidden && (shared.checked || isShared()) && { shared: shared.checked }),
    };
    return dry ? attach(row, kind.value, ttl.value, { ...options, [DRY_RUN]: true }) : attachReal(row, kind.value, ttl.value, options);
  };
  const submit = () => [`${kind.value} is attached to ${row.title}`, () => send(false)];
  // From the press of Dry run until the row shows one.
  let trying = false;
  const hasDryRun = () => row.decorators.some((layer) => layer.enabled && isDryRun(layer));
  const tryOut = () => {
    trying = true;
    showReason('');
    act(`${kind.value} is on a dry run for ${row.title}`, () => send(true), showReason);
  };
  const dryRun = element('button', { type: 'button', 'data-key': 'limit dry run', title: 'Refuses nothing, and counts what it would refuse', click: tryOut }, 'Dry run');
  const label = (text) => element('span', { class: 'muted' }, text);
  const button = element('button', { 'data-key': 'attach limit' }, 'Attach');
  const node = form('attach limit', act, submit, label('Limit with'), kind, value, label('for'), ttl, sharing, dryRun, button, hint, caveat);
  // During a dry run, Enter tries the new value. Only a button puts the limit in force.
  node.addEventListener('keydown', (event) => {
    if (event.key === 'Enter' && event.target.tagName !== 'BUTTON' && (trying || hasDryRun()) && !dryRun.hidden && !dryRun.disabled) {
      event.preventDefault();
      tryOut();
    }
  });
  const update = (...latest) => {
    [row, known] = latest;
    trying &&= !hasDryRun();
    fit();
  };
  return { node, update };
}

function alreadyThere(layer, option) {
  const where = [option && show(layer.options[option].value), placeOf(layer), !layer.enabled && 'switched off', isDryRun(layer) && 'as a dry run'].filter(Boolean).join(', ');
  return `${layer.name} is already here (${where}). ${option ? `Attach replaces its ${option} for that time${isDryRun(layer) ? ', and makes it real' : ''}.` : 'Change its options below.'}`;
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
