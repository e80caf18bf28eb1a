// One captured call: its cause, a waterfall of the calls and statements beneath it, and its samples.
import { byId, element, figure, shortName } from './dom.js';
import { causeOf, doing, during, shortFailure, shortFrame, shortStatement, totalMillis } from './inside-cause.js';

const MAX_HOT = 5;

export const outcome = (call) => (call.failure ? `threw ${shortFailure(call.failure)}` : call.result && `→ ${call.result}`);

const tags = (texts) => texts.filter(Boolean).map((text) => element('span', { class: 'scope' }, text));

/** The method's own row, or for a private method, another of its bean's. A handler's row is the route's, and has another key. */
function rowOf(method, { methods, reach = [] }) {
  const [type, name] = method.split('#');
  const bean = reach.find((one) => one.type === type);
  const names = bean ? [bean.attachable, ...bean.notAttachable.map((group) => group.methods)].flat() : [];
  const target = names.includes(name) || names.length === 0 ? method : `${type}#${names[0]}`;
  const decorated = methods.find((one) => one.method === target);
  return (decorated ? decorated.routes.length === 0 : names.length > 0) && target;
}

function beanLink(method, label, report) {
  const row = rowOf(method, report);
  if (!row) {
    return label;
  }
  const fields = new URLSearchParams(location.hash.slice(1));
  fields.set('select', row);
  const show = () => setTimeout(() => byId('detail').scrollIntoView({ block: 'nearest' }));
  return element('a', { href: `#${fields}`, 'data-key': `bean ${label.textContent}`, click: show }, label);
}

const workRows = (io, depth) =>
  io.map((work) => ({
    ...work,
    depth,
    tone: work.failures ? 'danger' : 'protection',
    name: [
      ...tags([work.kind]),
      element('code', { class: 'work', title: work.text }, shortStatement(work.text)),
      ...tags([work.count > 1 && `×${work.count}`, work.failures && `${work.failures} failed`]),
    ],
  }));

const attemptRows = ({ attempts = [], startMillis, millis, count }, depth) =>
  attempts.map((attempt, index) => ({
    depth,
    startMillis: attempt.startMillis,
    // The end of the last attempt is known only from the end of the call.
    millis: attempt.millis ?? (count === 1 ? (attempts[index + 1]?.startMillis ?? startMillis + millis) - attempt.startMillis : null),
    tone: attempt.failure ? 'danger' : 'behaviour',
    name: [element('span', { class: 'attempt' }, `Attempt ${index + 1}`)],
    details: [attempt.failure && `threw ${shortFailure(attempt.failure)}`],
  }));

const noteText = ({ layer, method, text, count }) =>
  `${layer}${method ? ` on ${shortName(method)}` : ''}: ${shortFailure(text)}${count > 1 ? ` ×${count}` : ''}`;

function callRows(call, depth, report) {
  const own = {
    ...call,
    depth,
    tone: call.failure ? 'danger' : 'observer',
    name: [
      beanLink(call.method, element('code', { class: 'method' }, shortName(call.method)), report),
      ...tags([
        call.count > 1 && `×${call.count}`,
        call.count > 1 && call.failures && `${call.failures} failed`,
        call.running && 'still running',
        call.cut && `${call.cut} beneath it cut`,
        call.ioCut && `${call.ioCut} quick statements or calls cut`,
      ]),
    ],
    details: [[call.arguments && `(${call.arguments})`, outcome(call)].filter(Boolean).join(' '), ...(call.notes ?? []).map(noteText)],
  };
  const beneath = [
    ...[...attemptRows(call, depth + 1), ...workRows((call.io ?? []).filter((work) => !work.during), depth + 1)].map((row) => [row]),
    ...call.calls.map((child) => callRows(child, depth + 1, report)),
  ];
  return [own, ...beneath.sort(([one], [other]) => one.startMillis - other.startMillis).flat()];
}

/** A part of the request outside the handler has a row if it took time, or did work of its own. */
function outsideRows(call, title, phases, startMillis, millis) {
  const io = (call.io ?? []).filter((work) => phases.includes(work.during));
  return io.length > 0 || millis >= Math.max(5, totalMillis(call) / 10)
    ? [{ depth: 0, startMillis, millis, tone: 'behaviour', name: [title] }, ...workRows(io, 1)]
    : [];
}

function bar(tone, from, share) {
  const fill = element('span', { class: tone });
  const start = Math.max(0, Math.min(99, 100 * from));
  fill.style.marginLeft = `${start}%`;
  fill.style.width = `${Math.min(100 - start, 100 * share)}%`;
  return element('div', { class: 'track' }, fill);
}

function line({ name, details = [], depth = 0, tone, startMillis = 0, millis }, total, before = 0) {
  const label = element('div', {}, name, details.filter(Boolean).map((text) => element('div', { class: 'muted' }, text)));
  label.style.paddingLeft = `${Math.min(depth, 10) * 14}px`;
  return element('li', {}, label, bar(tone, (before + startMillis) / total, (millis ?? 0) / total), element('span', { class: 'figure' }, `${figure(millis)} ms`));
}

function waterfall(call, total, report) {
  const before = call.beforeMillis ?? 0;
  const rows = [
    ...outsideRows(call, 'Filters and binding', ['filters', 'binding'], -before, before),
    ...callRows(call, 0, report),
    ...outsideRows(call, 'Writing the answer', ['answer'], call.millis, total - before - call.millis),
  ];
  return element('ul', { class: 'waterfall', 'aria-label': 'Calls and statements' }, rows.map((row) => line(row, total, before)));
}

function samples(call, total, report) {
  const row = (hot) => ({
    millis: hot.millis,
    tone: 'protection',
    name: hot.frame
      ? [beanLink(hot.frame.replace(/\.([^.(]+)\(.*/, '#$1'), element('code', {}, shortFrame(hot.frame)), report)]
      : ['Outside the application’s code'],
    details: [[doing(hot), during(hot.during), hot.calling && `(${hot.calling})`].filter(Boolean).join(' ')],
  });
  return call.hot && [
    element('h3', {}, 'Where the time went ', element('span', { class: 'muted' }, `estimated from ${call.samples} sample${call.samples > 1 ? 's' : ''}`)),
    element('ul', { class: 'waterfall hot' }, call.hot.slice(0, MAX_HOT).map((hot) => line(row(hot), total))),
  ];
}

export function callView(call, report) {
  const total = Math.max(totalMillis(call), 0.001);
  return [
    causeOf(call),
    waterfall(call, total, report),
    ...(samples(call, total, report) ?? []),
    call.stack &&
      element('details', { class: 'trace', 'data-name': 'stack' },
        element('summary', {}, 'Where the failure was thrown'),
        element('ul', {}, call.stack.map((frame) => element('li', {}, element('code', {}, frame))))),
  ];
}
