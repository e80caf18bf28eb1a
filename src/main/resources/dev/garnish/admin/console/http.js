// One request to an actuator endpoint, with the host's login and CSRF token.

const TIMEOUT_MS = 8000;
const GATEWAY_FAILURES = [502, 503, 504];
const FORBIDDEN = ' Your login may lack the right, or the CSRF token may be stale: reload the page. Behind a load balancer, keep the token in a cookie or share the sessions.';

export const setting = (name) =>
  document.querySelector(`meta[name="garnish-${name}"]`)?.content ?? '';

/** Relative to the page, wherever a proxy or context path puts the application. */
const resolve = (path) => new URL(setting('root') + path.slice(1), location.origin + location.pathname);

/** `login` says that logging in would help, and `passing` that another instance might answer. */
const failure = (message, more) => Object.assign(new Error(message), more);

export async function send(path, init) {
  try {
    return await fetch(resolve(path), { redirect: 'manual', signal: AbortSignal.timeout(TIMEOUT_MS), ...init });
  } catch (error) {
    throw failure('The application does not answer.', { passing: error.name !== 'TimeoutError' });
  }
}

export async function call(endpoint, path = '', method = 'GET', body = undefined) {
  if (!setting(endpoint)) {
    throw failure(`The "${endpoint}" endpoint is not exposed. Add it to management.endpoints.web.exposure.include.`);
  }
  const attempt = (token) => {
    const headers = { Accept: 'application/json', 'Content-Type': 'application/json' };
    if (method !== 'GET' && token) {
      headers[setting('csrf-header')] = token;
    }
    return send(setting(endpoint) + path, { method, headers, body: JSON.stringify(body) });
  };
  let response = await attempt(setting('csrf-token'));
  // A host that is set up for single-page applications wants the token from its cookie.
  const cookie = document.cookie.match(/(?:^|; )XSRF-TOKEN=([^;]+)/);
  if (response.status === 403 && method !== 'GET' && cookie && setting('csrf-header')) {
    response = await attempt(decodeURIComponent(cookie[1]));
  }
  const { status } = response;
  if (response.type === 'opaqueredirect' || status === 401) {
    throw failure('You are not logged in.', { login: true });
  }
  const answer = await response.json().catch(() => null);
  if (!response.ok) {
    const advice = status === 403 && method !== 'GET' ? FORBIDDEN : '';
    throw failure(answer?.detail ?? `The "${endpoint}" endpoint answered ${status}.${advice}`, {
      status,
      login: status === 403 && method === 'GET',
      passing: GATEWAY_FAILURES.includes(status) && !answer?.detail,
    });
  }
  if (method === 'GET' && !answer) {
    throw failure(`The "${endpoint}" endpoint did not answer with JSON.`, { login: true });
  }
  return answer;
}
