// Puts the cause of a captured call into words. It goes by what was seen, and never blames a method for time that nothing saw.
import { element, figure, shortName } from './dom.js';

/** So many runs of one statement are worth naming even if each is quick. */
const REPEATS = 5;
/** A call that is shorter than this may well have had no sample. */
export const SAMPLED_MS = 30;
const FEW_SAMPLES = 3;
const DATABASE = ['database driver', 'lazy loading', 'ORM'];

const DOING = {
  sleep: 'sleeping',
  computation: 'computing',
  lock: 'waiting for a lock',
  'connection pool': 'waiting for a connection from the pool',
  'another thread': 'waiting for another thread',
  'another process': 'waiting for another process',
  wait: 'waiting',
  socket: 'on a socket',
  file: 'on a file',
  decorator: 'in a decorator',
  'lazy loading': 'loading lazy associations',
  'class loading': 'loading classes',
  logging: 'logging',
  serialization: 'serializing',
  template: 'rendering a template',
  'DNS lookup': 'looking up a host name',
};
const DURING = { filters: 'in the servlet filters', binding: 'before the handler was called', answer: 'while the answer was written' };

const code = (text) => element('code', {}, text);
const sum = (items, value) => items.reduce((total, item) => total + value(item), 0);
const longest = (items) => items.reduce((most, item) => (most && most.millis >= item.millis ? most : item), null);

export const totalMillis = (call) => call.requestMillis ?? call.millis;
const entriesOf = (call) => [call, ...call.calls.flatMap(entriesOf)];
const workOf = (call) => entriesOf(call).flatMap((entry) => entry.io ?? []);
export const shortFailure = (text) => text.replace(/(^|caused by |after |in place of )(?:[a-z]\w*\.)+(?=[A-Z])/g, '$1');
export const doing = (hot) => DOING[hot.in] ?? `in the ${hot.in}`;
export const during = (phase) => DURING[phase] ?? '';

/** `com.acme.Orders.total(Orders.java:42)` becomes `Orders.total(Orders.java:42)`. */
export const shortFrame = (frame) => frame.replace(/^(?:[^.(]+\.)+(?=[^.(]+\.[^.(]+\()/, '');

/** An ORM's list of columns would hide the table and the condition. */
export const shortStatement = (text) => text.replace(/^select (.{60,}?) from /i, 'select … from ');

/** Adds up the items that have one key. Each sum has the other fields of its first item. */
function fold(items, keyOf) {
  const sums = new Map();
  for (const item of items) {
    const known = sums.get(keyOf(item));
    sums.set(keyOf(item), known ? { ...known, millis: known.millis + item.millis, count: known.count + item.count } : item);
  }
  return [...sums.values()];
}

function share(millis, call, estimated) {
  const percent = Math.min(100, Math.round((100 * millis) / Math.max(totalMillis(call), 0.001)));
  return `${estimated ? 'about ' : ''}${percent}% of the time`;
}

const capital = (text) => text[0].toUpperCase() + text.slice(1);
const spaced = (text) => text && ` ${text}`;

function sampled(hot, call) {
  const basis = call.samples < FEW_SAMPLES ? `going by only ${call.samples} sample${call.samples > 1 ? 's' : ''}, ` : '';
  const start = capital(basis + share(hot.millis, call, true));
  const rest = doing(hot);
  const waiter = hot.meanwhile ? ['; that is on another thread, while ', code(shortFrame(hot.meanwhile)), ' waits for this or other work'] : [];
  const callee = hot.calling && ['computation', 'decorator', 'wait'].includes(hot.in) && [hot.in === 'decorator' ? ' of ' : ', in ', code(hot.calling)];
  // The share may be that of several lines of one method.
  const line = call.hot.find(({ frame }) => frame === hot.frame);
  const where = line.millis >= 0.9 * hot.millis ? 'at' : 'in one method, above all at';
  const words = hot.frame ? [`${start} is ${where} `, code(shortFrame(hot.frame)), `, ${rest}`] : [`${start} went on ${rest.replace(/^(in|on) /, '')}`];
  return [...words, ...(callee || []), spaced(during(hot.during)), ...waiter];
}

function observed(work, call) {
  const noun = { sql: 'statement', http: 'remote call', remote: 'remote call' }[work.kind] ?? 'observation';
  // Samples know the line. They can be matched to this work only if it outweighs all other work of its kind.
  const others = sum(workOf(call).filter(({ kind, text }) => kind === work.kind && text !== work.text), ({ millis }) => millis);
  const activities = { sql: DATABASE, http: ['HTTP client'] }[work.kind] ?? [];
  const hot = others < work.millis && call.hot?.find((one) => activities.includes(one.in) && one.during === work.during);
  const from = hot?.frame ? [', from ', code(shortFrame(hot.frame))] : [];
  const how = `${hot?.in === 'lazy loading' ? ' by lazy loading' : ''}${spaced(during(work.during))}`;
  const text = code(shortStatement(work.text));
  return work.count > 1
    ? [`This ${noun} ran ${work.count} times${how}`, ...from, `, for ${share(work.millis, call)}: `, text]
    : [`${capital(share(work.millis, call))} is in this ${noun}${how}`, ...from, ': ', text];
}

/** The line that stands for the method and activity that took longest. A loop spreads over several lines. */
const hottest = (call) => longest(fold(call.hot ?? [], (hot) => `${hot.frame?.replace(/\(.*/, '')} ${hot.in} ${hot.during}`));

/** What took longest, and then a repeated statement if that is something else. */
function timeCauses(call) {
  const hot = hottest(call);
  const total = totalMillis(call);
  const all = fold(workOf(call), ({ kind, text }) => `${kind} ${text}`);
  // An observation of the application's own spans whatever is inside it, so it counts only where nothing was sampled.
  const work = longest(all.filter(({ kind }) => kind !== 'other' || !hot));
  const repeated = longest(all.filter(({ kind, count }) => kind === 'sql' && count >= REPEATS));
  const repeats = repeated ? [observed(repeated, call)] : [];
  if (work && work.millis >= Math.max(total / 4, (hot?.millis ?? 0) / 2)) {
    return work === repeated ? repeats : [observed(work, call), ...repeats];
  }
  if (!hot || sum(call.hot, ({ millis }) => millis) < total / 4) {
    return repeats;
  }
  // Most of a repeated statement's time is often in the ORM around it, where only samples see it, or in the layers that record it.
  const weak = DATABASE.includes(hot.in) || hot.in === 'decorator' || call.samples < FEW_SAMPLES;
  return weak ? [...repeats, sampled(hot, call)] : [sampled(hot, call), ...repeats];
}

function retries(call) {
  return entriesOf(call).flatMap((entry) => {
    const noted = (entry.notes ?? []).filter(({ text }) => text.startsWith('tried again'));
    const said = noted.map(({ method, text, count }) => ({
      millis: 0,
      words: [code(shortName(method ?? entry.method)), ` was ${shortFailure(text)}${count > 1 ? `, ${count} times` : ''}`],
    }));
    if (entry.attempts) {
      const millis = entry.attempts.at(-1).startMillis - entry.attempts[0].startMillis;
      const failure = entry.attempts.find((attempt) => attempt.failure)?.failure;
      const words = [code(shortName(entry.method)), ` took ${entry.attempts.length} attempts, with ${share(millis, call)} before the last`];
      said.unshift({ millis, words: failure ? [...words, ': ', code(shortFailure(failure))] : words });
    }
    return said;
  });
}

const answers = (call) =>
  entriesOf(call).flatMap((entry) =>
    (entry.notes ?? [])
      .filter(({ text }) => /^(refused the call|answered in place of)/.test(text) || (entry === call && text.startsWith('answered without')))
      .map(({ layer, method, text }) => [code(layer), ' on ', code(shortName(method ?? entry.method)), ` ${shortFailure(text)}`]),
  );

function failure(call) {
  const text = call.failure ?? call.requestFailure;
  const where = call.failedAt ? [' at ', code(shortFrame(call.failedAt))] : [];
  // A refusal has been put into words with the layer that made it.
  const refused = text?.startsWith('dev.garnish.CallRefusedException') && answers(call).length > 0;
  return text && !refused ? [[call.failure ? 'It failed' : 'The request failed outside the handler', ...where, ': ', code(shortFailure(text))]] : [];
}

function unseen(call) {
  if (call.answering) {
    return ['The handler has returned, and the answer is still being written'];
  }
  return totalMillis(call) < SAMPLED_MS
    ? [`This call took ${figure(totalMillis(call))} ms, too short to sample`]
    : ['Garnish did not see where most of this call’s time went'];
}

function hint(call, found) {
  const hot = hottest(call);
  const io = workOf(call);
  const shows = (activities) => call.hot?.some((one) => activities.includes(one.in) && one.millis >= totalMillis(call) / 10);
  if (shows(['database driver', 'lazy loading']) && !io.some(({ kind }) => kind === 'sql')) {
    return 'To see the statements, add net.ttddyy.observation:datasource-micrometer-spring-boot to the application.';
  }
  if (shows(['HTTP client']) && !io.some(({ kind }) => kind === 'http')) {
    return 'To see the remote calls, make the client with Spring Boot’s RestClient.Builder, RestTemplateBuilder or WebClient.Builder.';
  }
  if (hot?.in === 'another thread' && io.length === 0) {
    return 'The work was in its executor’s queue, or that executor has no ContextPropagatingTaskDecorator with which to follow it.';
  }
  return !found && !call.answering && totalMillis(call) >= SAMPLED_MS &&
    'It may have waited for an executor or for a result, or run on a thread that does not propagate context. Or too many calls were running for each to be sampled.';
}

/** The headline, and what else stands out. */
export function causeOf(call) {
  const time = call.answering ? [] : timeCauses(call);
  const retried = retries(call).sort((one, other) => other.millis - one.millis);
  const costly = retried[0]?.millis >= totalMillis(call) / 4 ? [retried.shift().words] : [];
  const lines = [...failure(call), ...answers(call), ...costly, ...time, ...retried.map(({ words }) => words)];
  const advice = hint(call, time.length > 0 || costly.length > 0);
  return element(
    'div',
    { class: 'cause' },
    (lines.length > 0 ? lines : [unseen(call)]).slice(0, 5).map((words) => element('p', {}, words)),
    advice && element('p', { class: 'muted' }, advice),
  );
}
