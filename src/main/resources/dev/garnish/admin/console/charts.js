// Three charts over the last five minutes, for all routes or for one.
import uPlot from './uPlot.esm.js';
import { byId, draw, element, figure } from './dom.js';

const SECONDS = 300;
const HEIGHT = 100;
const NOTHING = { calls: 0, refused: 0, errors: 0 };

/** A shorter time would make one call look like a burst. */
const SHORTEST_MS = 2500;

const color = (name) => () => getComputedStyle(document.body).getPropertyValue(`--${name}`);

const rate = (field) => (now, before, seconds) => (now[field] - before[field]) / seconds;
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
        { ...axis, size: 40, space: 20 },
      ],
      series: [
        {},
        ...lines.map((line) => ({
          stroke: color(line.color),
          fill: line.filled ? () => `${color(line.color)().trim()}22` : undefined,
          width: 2,
          // Latency has gaps where there were no calls, and a value between two gaps draws no line.
          points: { show: !line.filled, size: 3, width: 0, fill: color(line.color) },
        })),
      ],
    },
    [[], ...lines.map(() => [])],
    holder,
  );
  new ResizeObserver(() => plot.setSize({ width: holder.clientWidth, height: HEIGHT })).observe(holder);
  return { plot, lines, readouts, marks: plot.over.appendChild(element('div')) };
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

/** The step that is under way is measured from far enough back, and has the percentiles of the one before until it has calls. */
function pointsOf({ snapshots, current, route }) {
  const figures = (snapshot) => (route ? (snapshot.routes[route] ?? NOTHING) : snapshot.total);
  const point = (snapshot, before, timed = snapshot) => ({
    at: snapshot.at,
    now: { ...figures(timed), calls: figures(snapshot).calls, refused: figures(snapshot).refused, errors: figures(snapshot).errors },
    before: figures(before),
    seconds: Math.max(SHORTEST_MS, snapshot.at - before.at) / 1000,
  });
  const points = snapshots.slice(1).map((snapshot, i) => point(snapshot, snapshots[i]));
  if (current && snapshots.length > 0) {
    const before = snapshots.findLast(({ at }) => current.at - at >= SHORTEST_MS) ?? snapshots[0];
    points.push(point(current, before, figures(current).p50 || before === snapshots.at(-1) ? current : snapshots.at(-1)));
  }
  return points;
}

function mark({ age, what, by }) {
  const node = element('span', { class: 'mark', title: `${what} · ${by}` });
  node.style.right = `${(100 * age) / SECONDS}%`;
  return node;
}

/**
 * Draws one answer of the history endpoint, so no rate is ever taken between two instances' counts.
 * Each change is a mark, placed by its age, since its clock may not be the history's.
 */
export function drawCharts(history, { changes, now }) {
  if (!history) {
    return;
  }
  const points = pointsOf(history);
  const times = points.map(({ at }) => (at - history.now) / 1000);
  const recent = changes
    .map(({ at, what, by }) => ({ age: Math.max(0, Math.round((Date.parse(now) - Date.parse(at)) / 1000)), what, by }))
    .filter(({ age }) => age <= SECONDS);
  for (const { plot, lines, readouts, marks } of charts) {
    const series = lines.map((line) => points.map((point) => line.value(point.now, point.before, point.seconds)));
    plot.setData([times, ...series]);
    series.forEach((values, i) => (readouts[i].textContent = figure(values.at(-1))));
    draw(marks, recent, () => recent.map(mark));
  }
}
