// What the page says about limits.
import { plural } from './dom.js';

export const TIMEOUT_REACH =
  'A timeout ends a sleep, a future’s get(), and a statement in a transaction. It cannot end a socket read, a computation, a future’s join(), '
  + 'or a wait to enter synchronized code: the caller then waits on. A bulkhead keeps such calls from taking every thread.';

/** What a dry run has counted. An instance of 0.3.0 does not count the calls that it saw, so with one of those there is no total. */
export function dryRunText(sum) {
  const { wouldRefuse, tried } = sum?.totals ?? {};
  if (wouldRefuse === undefined) {
    return '';
  }
  const states = Object.values(sum.instances ?? {});
  const whole = tried !== undefined && states.every((state) => state.tried !== undefined);
  const calls = whole ? `${wouldRefuse} of ${plural(tried, 'call')}` : plural(wouldRefuse, 'call');
  return `It would have refused ${calls}${states.length > 1 ? `, on ${states.length} instances together` : ''}.`;
}

/** What else the reply to a change tells the operator. */
export const remarksIn = (reply) => [...(reply?.notes ?? []), ...(reply?.notReached ?? []).map((what) => `Not reached: ${what}`)];
