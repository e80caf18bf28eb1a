// Holds what the endpoints last said, polls them, and redraws.
import * as api from './api.js';
import { byId, draw, element, toast } from './dom.js';
import { drawCharts, figuresOf, record } from './charts.js';
import { drawOrders, drawTable, rowsOf } from './table.js';
import { drawInside, isCaptured } from './inside.js';
import { drawStack } from './stack.js';
import { drawActivity, setServerTime } from './activity.js';

const TRAFFIC_MS = 1000;
const SETTINGS_MS = 2000;

let routes = [];
let report = { methods: [], decorators: [], overrides: [], changes: [], diagnostics: [] };
let rows = [];
let captured = [];
let charted = null;
let lastTraffic = 0;
let lastRefresh = 0;
const failures = {};

/** The selection and the order live in the URL, so that a link shows a colleague the same. */
function view() {
  const fields = new URLSearchParams(location.hash.slice(1));
  return { selected: fields.get('select'), order: fields.get('sort') ?? 'path' };
}

function go(name, value) {
  const fields = new URLSearchParams(location.hash.slice(1));
  fields.set(name, value);
  location.hash = fields;
}

const selectedRow = () => rows.find((row) => row.key === view().selected);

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
  const shared = report.store && report.store.type !== 'memory';
  const facts = [
    report.store && `${report.store.type} store`,
    shared && 'overrides: all instances',
    shared && 'figures and calls: this instance',
    !api.writable && 'read-only',
  ].filter(Boolean);
  draw(byId('facts'), facts, () => facts.map((text) => element('span', { class: 'pill' }, text)));
}

const drawRoutes = () => drawTable(rows, view(), select, figuresOf);

function redraw() {
  drawStatus();
  drawOrders(view().order, (order) => go('sort', order));
  drawRoutes();
  drawStack(selectedRow(), report, act);
  drawInside(selectedRow(), captured, report);
  drawActivity(report, act);
}

function select(key) {
  go('select', key);
  showSelection();
  byId('detail').scrollIntoView({ block: 'nearest' });
}

function showSelection() {
  chart(selectedRow()?.route);
  redraw();
}

function chart(route) {
  charted = route;
  const scope = byId('traffic-scope');
  scope.hidden = !route;
  scope.textContent = `${route} ✕`;
  scope.setAttribute('aria-label', `Charting ${route}. Show all routes`);
  drawCharts(charted);
}

async function load(name, accept, ...parameters) {
  try {
    accept(await api[name](...parameters));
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
  const first = rows.length === 0;
  rows = rowsOf(routes, report);
  (first ? showSelection : redraw)();
}

async function refreshTraffic() {
  if (Date.now() - lastTraffic > 5 * TRAFFIC_MS) {
    await load('history', ({ snapshots }) => record(snapshots));
  }
  lastTraffic = Date.now();
  await load('traffic', (snapshot) => record([snapshot]));
  const row = selectedRow();
  captured = isCaptured(row) ? captured : [];
  if (isCaptured(row)) {
    await load('captured', ({ calls }) => (captured = calls), row.handler);
  } else {
    failures.captured = null;
  }
  drawCharts(charted);
  drawRoutes();
  drawInside(selectedRow(), captured, report);
  drawStatus();
}

async function act(done, change, refused = (message) => toast(message, true)) {
  try {
    await change();
    toast(done);
  } catch (error) {
    refused(error.message);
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
addEventListener('hashchange', showSelection);
byId('search').addEventListener('input', redraw);
byId('traffic-scope').addEventListener('click', () => chart(null));
for (const path of api.setting('samples').split('\n').filter(Boolean)) {
  byId('samples').hidden = false;
  byId('samples').append(element('button', { type: 'button', click: () => sendSample(path) }, path));
}
every(SETTINGS_MS, refresh);
every(TRAFFIC_MS, refreshTraffic);
