package dev.garnish.live;

import dev.garnish.settings.Names;
import java.io.IOException;
import java.util.regex.Pattern;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.dao.QueryTimeoutException;

/** Tells the ways in which a Redis command fails apart. */
public final class RedisFailures {
  private static final Pattern REFUSED_BY_ACL =
      Pattern.compile("NOPERM|ACL|can.t run this command|no permissions");

  private RedisFailures() {}

  /** Redis's own words, fit for a message. */
  public static String describe(Throwable failure) {
    return "Redis failed: "
        + Names.quote(NestedExceptionUtils.getMostSpecificCause(failure).getMessage());
  }

  /** Whether the Redis user lacks the right to a command or a key. */
  public static boolean isRefusal(Throwable failure) {
    return REFUSED_BY_ACL.matcher(describe(failure)).find();
  }

  /** Whether Redis could not be reached, or the wait for it was cut short. */
  public static boolean isOutage(Throwable failure) {
    Throwable root = NestedExceptionUtils.getMostSpecificCause(failure);
    return failure instanceof DataAccessResourceFailureException
        || failure instanceof QueryTimeoutException
        || root instanceof IOException
        || root instanceof InterruptedException;
  }
}
