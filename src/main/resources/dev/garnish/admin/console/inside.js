// Looking inside a route: attaching capture and follow, and the waterfall of each captured call.
import * as api from './api.js';
import { byId, draw, element, empty, figure, shortName } from './dom.js';
import { countdown } from './activity.js';
import { attach, ownOverride, USUAL_TTL } from './changes.js';

const packages = api.setting('packages').split('\n').filter(Boolean);
const packagesOf = (row) => (packages.length > 0 ? packages : [row.handler.replace(/\.[^.]*$/, '')]);
const isBuiltIn = (catalogue, wanted) =>
  catalogue.some(({ name, annotation }) => name === wanted && annotation.startsWith('dev.garnish.annotation.'));

export const isCaptured = (row) => row?.decorators.some(({ name, enabled }) => name === 'capture' && enabled);

/** The call whose waterfall is shown; null for the newest. It stays after the server has let it go. */
let pinned = null;

async function look(row, catalogue) {
  await attach(row, 'capture');
  const patterns = isBuiltIn(catalogue, 'follow') ? packagesOf(row) : [];
  const results = await Promise.allSettled(
    patterns.map((name) => api.setOverride('follow', { method: `${name}.*`, enabled: true, ttl: USUAL_TTL })),
  );
  const refused = results.find(({ status }) => status === 'rejected');
  if (refused) {
    throw new Error(`Its calls are captured, but not all beneath them are followed: ${refused.reason.message}`);
  }
}

/** Follow stays while someone is looking inside another route. */
async function stop(row, own, overrides) {
  await api.removeOverride(own);
  if (!overrides.some((other) => other.decorator === 'capture' && other !== own)) {
    const patterns = packagesOf(row).map((name) => `${name}.*`);
    await Promise.all(overrides.filter(({ decorator, method }) => decorator === 'follow' && patterns.includes(method)).map(api.removeOverride));
  }
}

export function lookButton(row, { overrides, decorators }, act) {
  const own = ownOverride(overrides, 'capture', row);
  const button = (label, done, change) =>
    element('button', { type: 'button', class: 'primary', 'data-key': 'look', click: () => act(done, change) }, label);
  if (!api.writable || row.notAttachable || !isBuiltIn(decorators, 'capture')) {
    return null;
  }
  return own && isCaptured(row)
    ? button('Stop looking', `${row.title} is no longer captured`, () => stop(row, own, overrides))
    : button('Look inside for 10 minutes', `Calls to ${row.title} appear below`, () => look(row, decorators));
}

const outcome = (call) => (call.failure ? `threw ${call.failure.replace(/^[\w.]*\./, '')}` : call.result && `→ ${call.result}`);
const ownMillis = (call) => Math.max(0, call.millis - call.calls.reduce((sum, child) => sum + child.millis, 0));
const flatten = (call, depth = 0) => [{ call, depth }, ...call.calls.flatMap((child) => flatten(child, depth + 1))];

function step({ call, depth }, total, slowest) {
  const bar = element('span', { class: call.failure ? 'danger' : call === slowest ? 'protection' : 'observer' });
  const start = Math.min(100, (100 * call.startMillis) / total);
  bar.style.marginLeft = `${start}%`;
  bar.style.width = `${Math.min(100 - start, (100 * call.millis) / total)}%`;
  const notes = [
    call.count > 1 && `×${call.count}`,
    call.count > 1 && call.failures && `${call.failures} failed`,
    call.running && 'still running',
    call.cut && `${call.cut} beneath it cut`,
  ];
  const name = element(
    'div',
    {},
    element('code', { class: 'method' }, shortName(call.method)),
    notes.filter(Boolean).map((text) => element('span', { class: 'scope' }, text)),
    element('div', { class: 'muted' }, [call.arguments && `(${call.arguments})`, outcome(call)].filter(Boolean).join(' ')),
  );
  name.style.paddingLeft = `${Math.min(depth, 10) * 14}px`;
  return element('li', {}, name, element('div', { class: 'track' }, bar), element('span', { class: 'figure' }, `${figure(call.millis)} ms`));
}

function waterfall(call) {
  const steps = flatten(call);
  const slowest = steps.map((one) => one.call).reduce((most, one) => (ownMillis(one) > ownMillis(most) ? one : most));
  const total = Math.max(call.millis, 0.001);
  const share = Math.min(100, Math.round((100 * ownMillis(slowest)) / total));
  return element(
    'div',
    {},
    element('p', { class: 'cause' }, `${share}% of this call’s time is in `, element('code', {}, shortName(slowest.method))),
    element('ul', { class: 'waterfall' }, steps.map((one) => step(one, total, slowest))),
  );
}

const callItem = (call, shown, pick) =>
  element(
    'li',
    {},
    element(
      'button',
      { type: 'button', 'data-key': `call ${call.id}`, 'aria-current': call.id === shown.id && 'true', click: () => pick(call) },
      element('span', { class: 'muted' }, new Date(call.at).toLocaleTimeString()),
      element('code', { class: call.failure && 'failed' }, [call.arguments, outcome(call)].filter(Boolean).join(' ') || '()'),
      element('span', { class: 'figure' }, `${figure(call.millis)} ms`),
    ),
  );

function unreached(row, reach) {
  const beans = reach.filter(({ type, notAttachable }) => notAttachable.length > 0 && packagesOf(row).some((name) => type.startsWith(`${name}.`)));
  const items = beans.flatMap(({ type, notAttachable }) =>
    notAttachable.map(({ reason, methods }) =>
      element('li', { class: 'muted' }, element('code', {}, `${shortName(type)}: ${methods.join(', ')}`), ` – ${reason}`),
    ),
  );
  return beans.length > 0 &&
    element('details', { class: 'unreached' },
      element('summary', {}, `Not reached in ${beans.length} bean${beans.length > 1 ? 's' : ''}, whose time counts as their callers’`),
      element('ul', {}, items));
}

export function drawInside(row, captured, report) {
  const panel = byId('inside');
  const opens = panel.hidden;
  panel.hidden = !isCaptured(row);
  if (panel.hidden || pinned?.method !== row.handler) {
    pinned = null;
  }
  if (panel.hidden) {
    draw(panel, null, () => []);
    return;
  }
  const calls = captured.filter(({ method }) => method === row.handler);
  const shown = pinned ? (calls.find(({ id }) => id === pinned.id) ?? pinned) : calls[0];
  const expiresAt = ownOverride(report.overrides, 'capture', row)?.expiresAt;
  const pick = (call) => {
    pinned = call;
    drawInside(row, captured, report);
  };
  draw(panel, [row.key, calls.map(({ id }) => id), shown, expiresAt], () => [
    element('div', { class: 'bar' }, element('h2', {}, `Inside ${row.title}`), element('span', { class: 'muted spacer' }, 'Recent calls on this instance'), expiresAt && countdown(expiresAt)),
    shown
      ? element('div', { class: 'captured' }, element('ul', { class: 'recent' }, calls.map((call) => callItem(call, shown, pick))), waterfall(shown))
      : empty('Waiting for the next call.', 'p'),
    unreached(row, report.reach ?? []),
  ]);
  if (opens) {
    panel.scrollIntoView({ block: 'nearest' });
  }
}
