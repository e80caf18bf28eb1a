// The console's only link to the application: the two actuator endpoints.

const TIMEOUT_MS = 8000;

export const setting = (name) =>
  document.querySelector(`meta[name="garnish-${name}"]`)?.content ?? '';

export const writable = setting('writable') === 'true';

/** The page is one level below the application's root, wherever a proxy or context path puts it. */
const resolve = (path) => new URL(`..${path}`, location.origin + location.pathname);

async function send(url, init) {
  try {
    return await fetch(url, { redirect: 'manual', signal: AbortSignal.timeout(TIMEOUT_MS), ...init });
  } catch {
    throw new Error('The application does not answer.');
  }
}

async function call(endpoint, path = '', method = 'GET', body = undefined) {
  if (!setting(endpoint)) {
    throw new Error(
      `The "${endpoint}" endpoint is not exposed. Add it to management.endpoints.web.exposure.include.`,
    );
  }
  const attempt = (token) => {
    const headers = { Accept: 'application/json', 'Content-Type': 'application/json' };
    if (method !== 'GET' && token) {
      headers[setting('csrf-header')] = token;
    }
    return send(resolve(setting(endpoint) + path), { method, headers, body: JSON.stringify(body) });
  };
  let response = await attempt(setting('csrf-token'));
  // A host that is set up for single-page applications wants the token from its cookie.
  const cookie = document.cookie.match(/(?:^|; )XSRF-TOKEN=([^;]+)/);
  if (response.status === 403 && method !== 'GET' && cookie && setting('csrf-header')) {
    response = await attempt(decodeURIComponent(cookie[1]));
  }
  if (response.type === 'opaqueredirect' || response.status === 401) {
    throw new Error('You are not logged in. Reload the page to log in.');
  }
  const answer = await response.json().catch(() => null);
  if (!response.ok) {
    throw new Error(answer?.detail ?? `The "${endpoint}" endpoint answered ${response.status}.`);
  }
  return answer;
}

export const routes = () => call('routes');
export const traffic = () => call('routes', '/traffic');
export const history = () => call('routes', '/history');
export const captured = (method) => call('decorators', `/capture/calls?method=${encodeURIComponent(method)}`);
export const report = () => call('decorators');

export const setOverride = (name, body) =>
  call('decorators', `/${encodeURIComponent(name)}`, 'POST', body);

export const removeOverride = ({ decorator, id }) =>
  call('decorators', `/${encodeURIComponent(decorator)}?id=${encodeURIComponent(id)}`, 'DELETE');

export const sample = async (path) => (await send(resolve(path), { cache: 'no-store' })).status;
