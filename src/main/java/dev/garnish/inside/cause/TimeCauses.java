package dev.garnish.inside.cause;

import static java.util.Comparator.comparingLong;

import dev.garnish.inside.cause.Cause.Kind;
import dev.garnish.inside.cause.Evidence.Work;
import dev.garnish.inside.sampling.Activity;
import dev.garnish.inside.sampling.Place;
import dev.garnish.inside.sampling.Profile.Hot;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Says where a call's time went. Nothing is named as the cause for under a quarter of it. */
final class TimeCauses {
  /** So many runs of one statement are worth naming even if each is quick. */
  private static final int REPEATS = 5;

  private static final int MANY_ROWS = 1000;
  private static final int ENOUGH_SAMPLES = 5;
  private static final int MANY_SAMPLES = 10;

  /** A call that is shorter than this may well have had no sample. */
  private static final long SAMPLED = TimeUnit.MILLISECONDS.toNanos(30);

  /** In a call that is shorter than this, a repeated statement is named whatever its share. */
  private static final long QUICK = TimeUnit.MILLISECONDS.toNanos(200);

  private static final Set<Activity> DATABASE =
      EnumSet.of(Activity.DATABASE_DRIVER, Activity.LAZY_LOADING, Activity.ORM);

  /** A thread that does one of these is not waiting for a statement's or remote call's answer. */
  private static final Set<Activity> ELSEWHERE =
      EnumSet.of(Activity.COMPUTATION, Activity.SLEEP, Activity.LOCK, Activity.CONNECTION_POOL);

  private final long total;
  private final long gc;
  private final int samples;
  private final List<Hot> hot;
  private final Collection<Work> work;

  /** The method and activity that took longest, at its hottest line. A loop spreads over lines. */
  private final @Nullable Hot hottest;

  TimeCauses(Evidence.Timing timing, List<Work> seen) {
    this.total = timing.nanos();
    this.gc = Math.min(timing.gcNanos(), total);
    this.samples = timing.samples();
    this.hot = timing.hot();
    Map<List<String>, Work> byText = new LinkedHashMap<>();
    seen.forEach(one -> byText.merge(List.of(one.kind(), one.text()), one, Work::plus));
    this.work = byText.values();
    Map<String, Hot> byMethod = new LinkedHashMap<>();
    for (Hot line : hot) {
      byMethod.merge(
          methodOf(line.place()),
          line,
          (most, more) -> new Hot(most.place(), most.nanos() + more.nanos(), most.holding()));
    }
    this.hottest =
        hot.isEmpty() ? null : Collections.max(byMethod.values(), comparingLong(Hot::nanos));
  }

  private static String methodOf(Place place) {
    return String.valueOf(place.frame()).split("\\(", 2)[0] + place.activity() + place.phase();
  }

  /** What took longest, and then what else stands out. */
  Cause find() {
    if (total < SAMPLED && work.isEmpty() && hot.isEmpty()) {
      return unseen();
    }
    boolean paused = gc >= total / 4 && gc >= SAMPLED;
    if (paused && gc >= total / 2) {
      return paused();
    }
    Optional<Work> large = most(one -> one.rows() >= MANY_ROWS, Work::rows);
    Optional<Work> repeated = most(one -> one.isStatement() && one.count() >= REPEATS, Work::nanos);
    Optional<Work> blamed =
        most(this::tookLong, Work::nanos)
            .or(() -> large.filter(this::wasSlowToRead))
            .or(() -> repeated.filter(this::outweighsSamples));
    Cause cause = blamed.map(this::observed).or(this::sampled).orElse(null);
    if (cause == null) {
      cause = paused ? paused() : unseen();
    } else if (paused) {
      cause = cause.and(paused().text());
    }
    Optional<Work> also = repeated.filter(one -> !blamed.equals(repeated)).or(() -> large);
    if (also.isPresent() && !also.equals(blamed)) {
      cause = cause.and(observed(also.get()).text());
    }
    return cause.and(advice());
  }

  private Optional<Work> most(Predicate<Work> which, ToLongFunction<Work> by) {
    return work.stream().filter(which).max(comparingLong(by));
  }

  private boolean tookLong(Work one) {
    // A pause may have fallen into it. And what outlasts the call was not waited for.
    long nanos = one.nanos() - gc;
    if (nanos < total / 4 || (one.count() == 1 && one.nanos() > total + total / 10)) {
      return false;
    }
    if (hottest == null || samples < ENOUGH_SAMPLES) {
      return true;
    }
    boolean elsewhere =
        ELSEWHERE.contains(hottest.place().activity()) && hottest.nanos() > total * 0.6;
    return !one.isOwn() && !elsewhere && nanos >= hottest.nanos() / 2;
  }

  /** Most of a large result's time goes on making objects of it, which only samples see. */
  private boolean wasSlowToRead(Work one) {
    long reading = sampledIn(DATABASE, one.phase());
    long allRows = work.stream().mapToLong(Work::rows).sum();
    return hottest != null
        && samples >= ENOUGH_SAMPLES
        && one.rows() >= Math.max(MANY_ROWS, allRows * 0.75)
        && reading >= Math.max(total / 4, hottest.nanos() / 2);
  }

  /** Much of a repeated statement's time is in the ORM, or in the layers that record it. */
  private boolean outweighsSamples(Work one) {
    Activity activity = isClear() && hottest != null ? hottest.place().activity() : Activity.ORM;
    return (DATABASE.contains(activity) || activity == Activity.DECORATOR)
        && (total < QUICK || one.nanos() >= total / 10);
  }

  private boolean isClear() {
    return hottest != null && samples >= ENOUGH_SAMPLES && hottest.nanos() >= total / 4;
  }

  private long sampledIn(Set<Activity> activities, @Nullable String phase) {
    return hot.stream().filter(line -> is(line, activities, phase)).mapToLong(Hot::nanos).sum();
  }

  private static boolean is(Hot line, Set<Activity> activities, @Nullable String phase) {
    return activities.contains(line.place().activity())
        && Objects.equals(line.place().phase(), phase);
  }

  private Cause paused() {
    return new Cause(
        Kind.GC,
        "The garbage collector stopped the JVM for "
            + Wording.number(TimeUnit.NANOSECONDS.toMillis(gc))
            + " ms, "
            + Wording.share(gc, total));
  }

  private Cause observed(Work one) {
    Kind kind = one.isStatement() ? Kind.STATEMENT : one.isOwn() ? Kind.CODE : Kind.REMOTE;
    String noun = one.isStatement() ? "statement" : one.isOwn() ? "observation" : "remote call";
    Hot line = lineOf(one);
    String frame = line == null ? null : line.place().frame();
    boolean lazy =
        line != null
            && 2 * sampledIn(EnumSet.of(Activity.LAZY_LOADING), one.phase())
                > sampledIn(DATABASE, one.phase());
    String how =
        (lazy ? " by lazy loading" : "")
            + Wording.during(one.phase())
            + (frame == null ? "" : ", from " + Wording.frame(frame));
    String rows = one.rows() < MANY_ROWS ? "" : "returned " + Wording.number(one.rows()) + " rows";
    String share =
        wasSlowToRead(one)
            ? "about "
                + Wording.share(Math.max(one.nanos(), sampledIn(DATABASE, one.phase())), total)
            : Wording.share(one.nanos(), total);
    String start;
    if (one.count() > 1) {
      String runs = "ran " + one.count() + " times" + (rows.isEmpty() ? "" : " and " + rows);
      start = "This " + noun + " " + runs + how + ", for " + share;
    } else if (!rows.isEmpty()) {
      start = "This " + noun + " " + rows + how + ", for " + share;
    } else {
      start = share + " is in this " + noun + how;
    }
    Cause cause = new Cause(kind, start + ": " + Wording.statement(one.text()));
    return line == null || one.nanos() / one.count() < QUICK
        ? cause
        : cause.and(Wording.holding(line.place().activity(), line.holding()));
  }

  /** Samples know the line. They belong to this work only if it outweighs the rest of its kind. */
  private @Nullable Hot lineOf(Work one) {
    long ofKind =
        work.stream().filter(other -> other.kind().equals(one.kind())).mapToLong(Work::nanos).sum();
    Set<Activity> activities =
        one.isStatement()
            ? DATABASE
            : one.kind().equals("http") ? EnumSet.of(Activity.HTTP_CLIENT) : Set.of();
    return 2 * one.nanos() <= ofKind
        ? null
        : hot.stream().filter(line -> is(line, activities, one.phase())).findFirst().orElse(null);
  }

  private Optional<Cause> sampled() {
    if (hottest == null || !isClear()) {
      return Optional.empty();
    }
    Place place = hottest.place();
    String start =
        samples < MANY_SAMPLES ? "Going by only " + samples + " samples, about " : "About ";
    String text = start + Wording.share(hottest.nanos(), total) + " is " + where(hottest);
    return Optional.of(
        new Cause(kindOf(place.activity()), text)
            .and(Wording.holding(place.activity(), hottest.holding())));
  }

  private String where(Hot most) {
    Place place = most.place();
    StringBuilder text = new StringBuilder();
    if (place.frame() == null) {
      text.append("in libraries");
    } else {
      boolean oneLine =
          hot.stream()
              .anyMatch(line -> line.place().equals(place) && line.nanos() >= 0.9 * most.nanos());
      text.append(oneLine ? "at " : "in one method, above all at ");
      text.append(Wording.frame(place.frame()));
    }
    text.append(", ").append(Wording.doing(place.activity()));
    if (place.callee() != null && place.activity() == Activity.DECORATOR) {
      text.append(" of ").append(place.callee());
    } else if (place.callee() != null
        && (place.activity() == Activity.COMPUTATION || place.activity() == Activity.WAIT)) {
      text.append(", in ").append(place.callee());
    }
    text.append(Wording.during(place.phase()));
    if (place.waiter() != null) {
      text.append("; that is on another thread, while ")
          .append(Wording.frame(place.waiter()))
          .append(" waits for this or other work");
    }
    return text.toString();
  }

  private static Kind kindOf(Activity activity) {
    return switch (activity) {
      case LOCK -> Kind.LOCK;
      case CONNECTION_POOL -> Kind.POOL;
      case DATABASE_DRIVER, LAZY_LOADING -> Kind.STATEMENT;
      case HTTP_CLIENT, DATA_STORE, MESSAGING, DNS, SOCKET, CALLER_CONNECTION -> Kind.REMOTE;
      case DECORATOR -> Kind.DECORATOR;
      case ANOTHER_THREAD, WAIT -> Kind.UNKNOWN;
      default -> Kind.CODE;
    };
  }

  private Cause unseen() {
    if (total < SAMPLED) {
      long millis = TimeUnit.NANOSECONDS.toMillis(total);
      String took = millis == 0 ? "under 1" : String.valueOf(millis);
      return new Cause(Kind.UNKNOWN, "This call took " + took + " ms, too short to sample");
    }
    if (hottest != null && samples < ENOUGH_SAMPLES) {
      String few = samples == 1 ? "One sample is" : samples + " samples are";
      return new Cause(Kind.UNKNOWN, few + " too few to name a cause")
          .and("The call was seen " + where(hottest));
    }
    if (hottest != null && hot.stream().mapToLong(Hot::nanos).sum() >= total / 2) {
      return new Cause(Kind.UNKNOWN, "The time is spread over many places")
          .and(
              "The largest part, about "
                  + Wording.share(hottest.nanos(), total)
                  + ", is "
                  + where(hottest));
    }
    return new Cause(Kind.UNKNOWN, "Garnish did not see where most of this call's time went")
        .and(
            "It may have waited for an executor or for a result, or run on a thread that does not"
                + " propagate context. Or too many calls were running for each to be sampled.");
  }

  /** What the application could add to show more. May be empty. */
  private String advice() {
    if (shows(Activity.DATABASE_DRIVER, "sql") || shows(Activity.LAZY_LOADING, "sql")) {
      return "To see the statements, add net.ttddyy.observation:datasource-micrometer-spring-boot"
          + " to the application.";
    }
    if (shows(Activity.HTTP_CLIENT, "http")) {
      return "To see the remote calls, make the client with Spring Boot's RestClient.Builder,"
          + " RestTemplateBuilder or WebClient.Builder.";
    }
    if (hottest != null
        && hottest.place().activity() == Activity.ANOTHER_THREAD
        && work.isEmpty()) {
      return "The work was in its executor's queue, or that executor has no"
          + " ContextPropagatingTaskDecorator with which to follow it.";
    }
    return "";
  }

  /** Whether samples show that activity, and no observation of that kind does. */
  private boolean shows(Activity activity, String kind) {
    return work.stream().noneMatch(one -> one.kind().equals(kind))
        && hot.stream()
            .anyMatch(line -> line.place().activity() == activity && line.nanos() >= total / 10);
  }
}
