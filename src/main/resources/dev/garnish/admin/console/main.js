// Holds what the endpoints last said, polls them, and redraws.
import * as api from './api.js';
import { byId, draw, element, toast } from './dom.js';
import { callsOf, drawCharts, record } from './charts.js';
import { drawCalls, drawTable, rowsOf } from './table.js';
import { drawStack } from './stack.js';
import { drawActivity, setServerTime } from './activity.js';

const TRAFFIC_MS = 1000;
const SETTINGS_MS = 2000;

let routes = [];
let report = { methods: [], decorators: [], overrides: [], changes: [], diagnostics: [] };
let selected = null;
let charted = null;
let lastRefresh = 0;
const failures = {};

function drawStatus() {
  const errors = [...new Set(Object.values(failures).filter(Boolean))];
  const alerts = [
    ...errors,
    report.file?.error && `${report.file.path} was not applied, and the last good settings stay. ${report.file.error}`,
    report.store?.error && `${report.store.error}. The last known overrides stay, and cannot be changed.`,
  ].filter(Boolean);
  draw(byId('alerts'), alerts, () => alerts.map((text) => element('p', { class: 'alert' }, text)));
  byId('status').textContent = errors.length > 0 ? 'Not live' : 'Live';
  byId('status').className = `pill ${errors.length > 0 ? 'down' : 'up'}`;
  const facts = [report.store && `${report.store.type} store`, !api.writable && 'read-only'].filter(Boolean);
  draw(byId('facts'), facts, () => facts.map((text) => element('span', { class: 'pill' }, text)));
}

function redraw() {
  const rows = rowsOf(routes, report.methods);
  drawStatus();
  drawTable(rows, selected, (key) => select(rows.find((row) => row.key === key)));
  drawStack(rows.find((row) => row.key === selected), report, act);
  drawActivity(report, act);
  drawCalls(callsOf);
}

function select(row) {
  selected = row.key;
  chart(row.route);
  redraw();
  byId('detail').scrollIntoView({ block: 'nearest' });
}

function chart(route) {
  charted = route;
  const scope = byId('traffic-scope');
  scope.hidden = !route;
  scope.textContent = `${route} ✕`;
  scope.setAttribute('aria-label', `Charting ${route}. Show all routes`);
  drawCharts(charted);
}

async function load(name, accept) {
  try {
    accept(await api[name]());
    failures[name] = null;
  } catch (error) {
    failures[name] = error.message;
  }
}

async function refresh() {
  // A poll that began before a switch was flipped must not undo it on the page.
  const mine = ++lastRefresh;
  const ifLatest = (accept) => (answer) => mine === lastRefresh && accept(answer);
  await Promise.all([
    load('routes', ifLatest((answer) => (routes = answer.routes))),
    load('report', ifLatest((answer) => setServerTime((report = answer).now))),
  ]);
  redraw();
}

async function refreshTraffic() {
  await load('traffic', record);
  drawCharts(charted);
  drawCalls(callsOf);
  drawStatus();
}

async function act(done, change) {
  try {
    await change();
    toast(done);
  } catch (error) {
    toast(error.message, true);
  }
  await refresh();
}

async function sendSample(path) {
  if (charted && !charted.endsWith(` ${path.split('?')[0]}`)) {
    chart(null);
  }
  try {
    toast(`GET ${path} answered ${await api.sample(path)}`);
  } catch (error) {
    toast(error.message, true);
  }
}

async function every(interval, task) {
  if (!document.hidden) {
    await task();
  }
  setTimeout(() => every(interval, task), interval);
}

byId('application').textContent = api.setting('application');
byId('search').addEventListener('input', redraw);
byId('traffic-scope').addEventListener('click', () => chart(null));
for (const path of api.setting('samples').split('\n').filter(Boolean)) {
  byId('samples').hidden = false;
  byId('samples').append(element('button', { type: 'button', click: () => sendSample(path) }, path));
}
every(SETTINGS_MS, refresh);
every(TRAFFIC_MS, refreshTraffic);
