package dev.garnish.inside.cause;

import static java.util.Comparator.comparingLong;

import dev.garnish.inside.cause.Cause.Kind;
import dev.garnish.inside.cause.Evidence.Failure;
import dev.garnish.inside.cause.Evidence.Retry;
import dev.garnish.inside.cause.Evidence.Source;
import dev.garnish.inside.cause.Evidence.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Picks a call's cause from among its failure, what its layers did, and where its time went. */
public final class Headline {
  private static final int MAX_FINDINGS = 4;
  private static final int MAX_FAILED_WORK = 2;

  /** From here on, a call's time matters more than a fallback or a client's error. */
  private static final long SLOW = TimeUnit.MILLISECONDS.toNanos(250);

  /** A call that fails sooner than this has only done its usual work, such as to check a login. */
  private static final long SLOW_TO_FAIL = TimeUnit.SECONDS.toNanos(1);

  private final Evidence seen;
  private final long total;

  private Headline(Evidence seen) {
    this.seen = seen;
    this.total = seen.timing().nanos();
  }

  public static Cause of(Evidence seen) {
    Headline headline = new Headline(seen);
    boolean failed = seen.failure() != null || seen.status() >= 500;
    if (!failed && seen.events().isEmpty()) {
      return headline.time();
    }
    List<Cause> findings = failed ? headline.ofFailed() : headline.ofAnswered();
    return findings.stream()
        .limit(MAX_FINDINGS)
        .reduce((first, next) -> first.and(next.text()))
        .orElseThrow();
  }

  private List<Cause> ofAnswered() {
    Cause time = time();
    boolean known = time.kind() != Kind.UNKNOWN;
    List<Cause> findings = new ArrayList<>(retries(true));
    if (known && total >= SLOW) {
      findings.add(time);
      findings.addAll(answers());
    } else {
      findings.addAll(0, answers());
      if (known || findings.isEmpty()) {
        findings.add(time);
      }
    }
    findings.addAll(retries(false));
    findings.addAll(failedWork());
    return findings;
  }

  private List<Cause> ofFailed() {
    Failure failure = seen.failure();
    List<Cause> findings = new ArrayList<>(answers());
    if (failure == null) {
      findings.add(
          0, new Cause(Kind.FAILURE, "It answered " + seen.status() + " without an exception"));
    } else if (failure.source() != Source.REFUSAL || findings.isEmpty()) {
      findings.add(0, thrown(failure));
    }
    boolean ofDatabase = failure != null && failure.source() == Source.DATABASE;
    List<Cause> failedWork = failedWork();
    boolean workLeads =
        !failedWork.isEmpty()
            && (failure == null || (ofDatabase && failedWork.get(0).kind() == Kind.STATEMENT));
    findings.addAll(workLeads ? 0 : findings.size(), failedWork);
    findings.addAll(retries(true));
    Cause time = time();
    boolean slowClientError = seen.status() / 100 == 4 && total >= SLOW;
    if ((time.kind() == Kind.POOL && ofDatabase && !workLeads)
        || (time.kind() != Kind.UNKNOWN && slowClientError)) {
      findings.add(0, time);
    } else if (total >= SLOW_TO_FAIL && !seen.answering()) {
      findings.add(time);
    }
    findings.addAll(retries(false));
    return findings;
  }

  private Cause time() {
    return seen.answering()
        ? new Cause(Kind.UNKNOWN, "The handler has returned, and the answer is still being written")
        : new TimeCauses(seen.timing(), seen.events().work()).find();
  }

  private static Cause thrown(Failure failure) {
    String start =
        switch (failure.stage()) {
          case BEFORE_HANDLER -> "The request failed before its handler was called";
          case IN_METHOD -> "It failed";
          case AFTER_HANDLER -> "The request failed outside the handler";
        };
    return new Cause(
        Kind.FAILURE,
        start
            + (failure.frame() == null ? "" : " at " + Wording.frame(failure.frame()))
            + (failure.sqlState() == null ? "" : " with SQL state " + failure.sqlState())
            + ": "
            + Wording.failure(failure.text()));
  }

  /** The earliest first: in PostgreSQL, one failed statement fails the rest of its transaction. */
  private List<Cause> failedWork() {
    return seen.events().work().stream()
        .filter(work -> work.error() != null && !work.isOwn())
        .sorted(comparingLong(Work::began))
        .limit(MAX_FAILED_WORK)
        .map(
            work ->
                new Cause(
                    work.isStatement() ? Kind.STATEMENT : Kind.REMOTE,
                    (work.isStatement() ? "This statement" : "This remote call")
                        + " failed with "
                        + work.error()
                        + ": "
                        + Wording.statement(work.text())))
        .toList();
  }

  private List<Cause> answers() {
    return seen.events().answers().stream()
        .map(
            answer ->
                new Cause(
                    Kind.DECORATOR,
                    "The "
                        + answer.layer()
                        + " layer on "
                        + Wording.method(answer.method())
                        + " "
                        + Wording.failure(answer.text())))
        .toList();
  }

  /** Those that took a quarter of the time or more, or else the others. */
  private List<Cause> retries(boolean costly) {
    return seen.events().retries().stream()
        .filter(retry -> (retry.nanos() > 0 && retry.nanos() >= total / 4) == costly)
        .sorted(comparingLong(Retry::nanos).reversed())
        .map(retry -> new Cause(Kind.RETRY, describe(retry)))
        .toList();
  }

  private String describe(Retry retry) {
    String what =
        retry.nanos() == 0
            ? " was tried again" + (retry.retries() > 1 ? " " + retry.retries() + " times" : "")
            : " took "
                + (retry.retries() + 1)
                + " attempts, with "
                + Wording.share(retry.nanos(), total)
                + " before the last";
    return Wording.method(retry.method())
        + what
        + (retry.failure() == null ? "" : ": " + Wording.failure(retry.failure()));
  }
}
