package dev.garnish.inside.cause;

import dev.garnish.inside.sampling.Profile;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that was seen of one captured call. Its texts are masked already.
 *
 * @param status 0 unless it is a request that has been answered
 * @param answering whether the handler has ended and the request has not
 */
public record Evidence(
    Timing timing, int status, boolean answering, @Nullable Failure failure, Events events) {

  /**
   * Where the time went.
   *
   * @param nanos the whole call, or its whole request
   * @param gcNanos how much of that the garbage collector stopped the JVM
   * @param hot longest first, without those pauses
   */
  public record Timing(long nanos, long gcNanos, List<Profile.Hot> hot, int samples) {}

  /**
   * An exception that ended the call or its request.
   *
   * @param frame the innermost of the application's code
   * @param sqlState null unless a driver gave one
   */
  public record Failure(
      String text, Stage stage, Source source, @Nullable String frame, @Nullable String sqlState) {}

  /** When a request failed. */
  public enum Stage {
    BEFORE_HANDLER,
    IN_METHOD,
    AFTER_HANDLER
  }

  /** What an exception's classes say of its origin. */
  public enum Source {
    DATABASE,
    REFUSAL,
    OTHER
  }

  /** What the call and those beneath it reported, which their entries add here. */
  public record Events(List<Work> work, List<Retry> retries, List<Answer> answers) {
    public Events() {
      this(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    }

    boolean isEmpty() {
      return work.isEmpty() && retries.isEmpty() && answers.isEmpty();
    }
  }

  /**
   * A statement, remote call or other observation, with its repeats.
   *
   * @param began from the start of the call
   * @param rows how many a statement returned in all, as far as they were read
   * @param error of its first failure
   */
  public record Work(
      String kind,
      String text,
      @Nullable String phase,
      int count,
      long began,
      long nanos,
      long rows,
      @Nullable String error) {

    boolean isStatement() {
      return kind.equals("sql");
    }

    /** An observation of the application's own spans whatever is inside it. */
    boolean isOwn() {
      return kind.equals("other");
    }

    Work plus(Work more) {
      return new Work(
          kind,
          text,
          phase,
          count + more.count,
          began,
          nanos + more.nanos,
          rows + more.rows,
          error);
    }
  }

  /**
   * A method that was tried again.
   *
   * @param nanos the time before its last attempt; 0 if that is not known
   */
  public record Retry(String method, int retries, long nanos, @Nullable String failure) {}

  /** A layer that gave an outcome in place of its method. */
  public record Answer(String layer, String method, String text) {}
}
