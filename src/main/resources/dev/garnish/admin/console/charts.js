// Three charts over the last five minutes, for all routes or for one.
import uPlot from './uPlot.esm.js';
import { byId, element, figure } from './dom.js';

const SECONDS = 300;
const HEIGHT = 128;
const NOTHING = { calls: 0, refused: 0, errors: 0 };

const history = [];
const color = (name) => () => getComputedStyle(document.body).getPropertyValue(`--${name}`);

const rate = (field) => (now, before, seconds) => Math.max(0, now[field] - before[field]) / seconds;
const latency = (field) => (now) => now[field] || null;

function chart(id, lines) {
  const card = byId(id);
  const readouts = lines.map(() => element('b', {}, '–'));
  card.querySelector('figcaption').append(
    ...lines.map((line, i) => element('span', { class: `readout ${line.color}` }, readouts[i], line.label)),
  );
  const holder = card.appendChild(element('div', { class: 'plot', 'aria-hidden': 'true' }));
  const axis = {
    stroke: color('muted'),
    font: '11px system-ui, sans-serif',
    grid: { stroke: color('line'), width: 1 },
    ticks: { show: false },
  };
  const plot = new uPlot(
    {
      width: holder.clientWidth,
      height: HEIGHT,
      legend: { show: false },
      cursor: { show: false },
      padding: [8, 14, 0, 0],
      scales: {
        x: { time: false, range: [-SECONDS, 0] },
        y: { range: (_, min, max) => [0, Math.max(1, (max ?? 0) * 1.15)] },
      },
      axes: [
        {
          ...axis,
          size: 22,
          grid: { show: false },
          splits: () => [-300, -240, -180, -120, -60, 0],
          values: (_, ticks) => ticks.map((tick) => (tick ? `${tick / 60}m` : 'now')),
        },
        { ...axis, size: 40, space: 26 },
      ],
      series: [
        {},
        ...lines.map((line) => ({
          stroke: color(line.color),
          fill: line.filled ? () => `${color(line.color)().trim()}22` : undefined,
          width: 2,
          points: { show: false },
        })),
      ],
    },
    [[], ...lines.map(() => [])],
    holder,
  );
  new ResizeObserver(() => plot.setSize({ width: holder.clientWidth, height: HEIGHT })).observe(holder);
  return { plot, lines, readouts };
}

const charts = [
  chart('chart-calls', [{ label: 'now', color: 'accent', filled: true, value: rate('calls') }]),
  chart('chart-latency', [
    { label: 'p50', color: 'accent', value: latency('p50') },
    { label: 'p95', color: 'observer', value: latency('p95') },
    { label: 'p99', color: 'behaviour', value: latency('p99') },
  ]),
  chart('chart-errors', [
    { label: '4xx', color: 'protection', filled: true, value: rate('refused') },
    { label: '5xx', color: 'danger', filled: true, value: rate('errors') },
  ]),
];

/** Takes the server's history or a new snapshot. Either fills a gap, such as a hidden tab leaves. */
export function record(snapshots) {
  const gap = (snapshot) => !history.some(({ at }) => Math.abs(at - snapshot.at) < (snapshots.length > 1 ? 3000 : 1));
  history.push(...snapshots.filter(gap));
  history.sort((a, b) => a.at - b.at);
  while (history.at(-1).at - history[0].at > (SECONDS + 5) * 1000) {
    history.shift();
  }
}

/** A route's calls and 5xx answers in the charted time, and its worst p95. */
export function figuresOf(route) {
  const totals = { calls: 0, p95: 0, errors: 0 };
  history.forEach(({ routes }, i) => {
    const now = routes[route];
    if (now && i > 0) {
      const before = history[i - 1].routes[route] ?? NOTHING;
      totals.calls += Math.max(0, now.calls - before.calls);
      totals.errors += Math.max(0, now.errors - before.errors);
      totals.p95 = Math.max(totals.p95, now.p95);
    }
  });
  return totals;
}

/** Draws one route's figures, or the total if there is no route. */
export function drawCharts(route) {
  const figures = (snapshot) => (route ? (snapshot.routes[route] ?? NOTHING) : snapshot.total);
  const points = history.slice(1);
  const times = points.map((snapshot) => (snapshot.at - history.at(-1).at) / 1000);
  for (const { plot, lines, readouts } of charts) {
    const series = lines.map((line) =>
      points.map((snapshot, i) =>
        line.value(figures(snapshot), figures(history[i]), Math.max(1, snapshot.at - history[i].at) / 1000),
      ),
    );
    plot.setData([times, ...series]);
    series.forEach((values, i) => (readouts[i].textContent = figure(values.at(-1))));
  }
}
