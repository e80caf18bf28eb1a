// What the console's controls ask of the endpoint. An override replaces the one before it, so each change carries that one's other parts.
import * as api from './api.js';
import { show } from './dom.js';
import { serverNow } from './activity.js';

export const USUAL_TTL = '10m';

const isFor = (override, row) =>
  row.target.route ? override.route === row.target.route : override.method === row.handler.replace(/[#$]/g, '.');

/** The override that names this very row, if there is one. */
export const ownOverride = (overrides, name, row) => overrides.find((override) => override.decorator === name && isFor(override, row));

function optionsOf(own, more = {}) {
  const { enabled, ...options } = { ...own?.options, ...more };
  return Object.entries(options).map(([name, value]) => `${name}=${show(value)}`).join(',');
}

const ttlLeft = (own) =>
  own?.expiresAt ? `${Math.max(1, Math.round((Date.parse(own.expiresAt) - serverNow()) / 1000))}s` : undefined;

export const attach = (row, name, ttl = USUAL_TTL, options = {}) =>
  api.setOverride(name, { ...row.target, enabled: true, options: optionsOf(null, options), ttl });

export const retune = (row, layer, own, name, value) =>
  api.setOverride(layer.name, { ...row.target, options: optionsOf(own, { [name]: value }), ttl: own?.expiresAt ? undefined : USUAL_TTL });

/** Switching back removes the override. Without a ttl of its own, a switch keeps the override's. */
export async function flip(row, layer, own, ttl) {
  const wanted = !layer.enabled;
  const options = optionsOf(own);
  if (own && (!options || layer.placedBy === 'override')) {
    await api.removeOverride(own);
    const after = (await api.report()).methods.find(({ method }) => method === row.handler);
    if ((after?.decorators.find(({ name }) => name === layer.name)?.enabled ?? false) === wanted) {
      return;
    }
  }
  await api.setOverride(layer.name, { ...row.target, enabled: wanted, options, ttl: ttl || ttlLeft(own) });
}
