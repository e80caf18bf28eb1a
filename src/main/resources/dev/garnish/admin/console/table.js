// The routing table: routes first, then decorated methods that serve no route.
import { byId, draw, element, empty, shortName } from './dom.js';

const MAX_ROWS = 300;

export function rowsOf(routes, methods) {
  const served = routes.map((route) => {
    const name = [route.methods.join(','), route.path].join(' ').trim();
    return {
      ...route,
      key: `${name} ${route.handler}`,
      route: name,
      verb: route.methods.join(' ') || 'ANY',
      title: route.path,
      // As a pattern, a path with a wildcard would select its neighbours too.
      target: /[*?\s]/.test(route.path)
        ? { method: route.handler }
        : { route: [route.methods[0], route.path].join(' ').trim() },
    };
  });
  const others = new Map();
  for (const { method, parameters, routes: own, decorators } of methods) {
    const key = `${method}(${parameters})`;
    if (own.length === 0 && !others.has(key)) {
      others.set(key, { key, verb: 'fn', title: shortName(method), handler: method, decorators, target: { method } });
    }
  }
  return [...served, ...others.values()];
}

const chip = (layer) =>
  element(
    'span',
    { class: `chip ${layer.kind}${layer.enabled ? '' : ' off'}` },
    layer.name,
    !layer.enabled && element('span', { class: 'unseen' }, ' (off)'),
  );

function matches(row, query) {
  const text = [row.verb, row.title, row.handler, ...row.decorators.map((layer) => layer.name)].join(' ').toLowerCase();
  return query.toLowerCase().split(/\s+/).every((word) => text.includes(word));
}

export function drawTable(rows, selected, select) {
  const query = byId('search').value.trim();
  const found = rows.filter((row) => matches(row, query));
  const shown = found.slice(0, MAX_ROWS);
  // One stop for Tab; the arrow keys move within the list.
  const stop = shown.find((row) => row.key === selected) ?? shown[0];
  byId('route-count').textContent = query ? `${found.length} of ${rows.length}` : rows.length;
  draw(byId('routes'), [shown, selected, query, found.length], () => [
    ...shown.map((row) =>
      element(
        'li',
        {},
        element(
          'button',
          {
            type: 'button',
            class: 'row',
            'data-key': row.key,
            'aria-current': row.key === selected && 'true',
            tabindex: row === stop ? 0 : -1,
            click: () => select(row.key),
          },
          element('span', { class: 'verb' }, row.verb),
          element('span', { class: 'path' }, row.title),
          element('span', { class: 'chips' }, row.decorators.map(chip)),
          element('span', { class: 'calls', 'data-route': row.route, title: 'Calls since start-up' }),
        ),
      ),
    ),
    found.length === 0 && empty(query ? `Nothing matches “${query}”.` : 'There are no routes to show.'),
    found.length > MAX_ROWS && empty(`${found.length - MAX_ROWS} more. Search to find them.`),
  ]);
}

export function drawCalls(callsOf) {
  for (const cell of document.querySelectorAll('.calls[data-route]')) {
    cell.textContent = callsOf(cell.dataset.route) || '';
  }
}

document.addEventListener('keydown', (event) => {
  const rows = [...document.querySelectorAll('.row')];
  const at = rows.indexOf(event.target);
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (event.key === '/' && event.target !== byId('search') && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
    byId('search').focus();
  } else if (step && (at >= 0 || event.target === byId('search'))) {
    event.preventDefault();
    (rows[at + step] ?? (step < 0 ? byId('search') : event.target)).focus();
  }
});
